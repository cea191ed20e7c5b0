// A key that no config file can spell by accident.
const SPELLING = '\0spelling'

interface Literal {
  readonly [SPELLING]: string
  readonly value: unknown
}

const isLiteral = (value: unknown): value is Literal => typeof value === 'object' && value !== null && SPELLING in value

/** A number or boolean of a config file. It keeps its spelling if that would be lost, so `1.10` can still be text. */
export function literal(value: unknown, spelling: string): unknown {
  const survivesJson = typeof value !== 'number' || Number.isFinite(value)
  return String(value) === spelling && survivesJson
    ? value
    : {[SPELLING]: spelling, value: survivesJson ? value : spelling}
}

/** A single config value as it was written, or undefined for a list, a map or nothing. */
export function configText(value: unknown): string | undefined {
  if (isLiteral(value)) return value[SPELLING]
  if (value instanceof Date) return value.toISOString().replace('T00:00:00.000Z', '')
  if (typeof value === 'string') return value
  return typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint'
    ? String(value)
    : undefined
}

/** Whether a config value is a map. */
export function isConfigMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && configText(value) === undefined
}

/** A config value as ordinary data, with numbers as numbers. */
export function configData(value: unknown): unknown {
  if (isLiteral(value)) return value.value
  if (Array.isArray(value)) return value.map(configData)
  if (!isConfigMap(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, configData(item)]))
}
