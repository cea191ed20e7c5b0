/** A number or boolean of a config file whose spelling would be lost, so that `1.10` can still be text. */
class Literal {
  constructor(
    readonly value: unknown,
    readonly spelling: string,
  ) {}
}

/** The config value for a number or boolean that was written as `spelling`. */
export function literal(value: unknown, spelling: string): unknown {
  // JSON has no way to write these, so they stay text.
  if (typeof value === 'number' && !Number.isFinite(value)) return spelling
  return String(value) === spelling ? value : new Literal(value, spelling)
}

/** A single config value as it was written, or undefined for a list, a map or nothing. */
export function configText(value: unknown): string | undefined {
  if (value instanceof Literal) return value.spelling
  if (value instanceof Date) return value.toISOString().replace('T00:00:00.000Z', '')
  if (typeof value === 'string') return value
  const isPrimitive = typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint'
  return isPrimitive ? String(value) : undefined
}

/** Whether a config value is a map. */
export function isConfigMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && configText(value) === undefined
}

function mapValues(map: object, change: (item: unknown) => unknown): unknown {
  return Object.fromEntries(Object.entries(map).map(([key, item]) => [key, change(item)]))
}

/** A config value as ordinary data, with numbers as numbers. */
export function configData(value: unknown): unknown {
  if (value instanceof Literal) return value.value
  if (Array.isArray(value)) return value.map(configData)
  return isConfigMap(value) ? mapValues(value, configData) : value
}

/** A config map as the `key=value` arguments that would be typed for it. */
export function configPairs(map: Record<string, unknown>): string[] {
  return Object.entries(map).map(([key, item]) => `${key}=${configText(item) ?? JSON.stringify(configData(item))}`)
}

/** A config value as the cache holds it: an array's first item says whether it is a list or a literal. */
export function toStored(value: unknown): unknown {
  if (value instanceof Literal) return ['literal', value.value, value.spelling]
  if (Array.isArray(value)) return ['list', ...value.map(toStored)]
  return isConfigMap(value) ? mapValues(value, toStored) : value
}

/** The reverse of {@link toStored}. */
export function fromStored(stored: unknown): unknown {
  if (!Array.isArray(stored)) return isConfigMap(stored) ? mapValues(stored, fromStored) : stored
  const [kind, ...items] = stored as unknown[]
  return kind === 'list' ? items.map(fromStored) : new Literal(items[0], items[1] as string)
}
