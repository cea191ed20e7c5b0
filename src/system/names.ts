/** `userName`, `user_name` and `UserName` all become `user-name`. */
export function kebabCase(name: string): string {
  if (/^[a-z\d-]*$/.test(name)) return name
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replace(/([A-Z])([A-Z][a-z])/g, '$1-$2')
    .replace(/(?<=[^_ ])[_ ]+(?=[^_ ])/g, '-')
    .toLowerCase()
}

/** `userName` and `user-name` become `USER_NAME`, as environment variables and arguments are spelt. */
export function constantCase(name: string): string {
  return kebabCase(name).replace(/[-./]/g, '_').toUpperCase()
}
