let inspecting = false

/** Mark this process as the inspector. */
export function startInspecting(): void {
  inspecting = true
}

/** Whether this process is the inspector, in which an app that a command file imports must not start. */
export function isInspecting(): boolean {
  return inspecting
}
