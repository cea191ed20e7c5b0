import {formatPrice} from './price.js'

export function describeBasket(items) {
  // TODO: apply discount codes
  const total = items.reduce((sum, {cents, count}) => sum + cents * count, 0)
  return `${items.length} items, ${formatPrice(total)}`
}
