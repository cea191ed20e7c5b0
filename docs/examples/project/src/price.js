// FIXME: not every currency has two decimals
export const formatPrice = (cents) => (cents / 100).toFixed(2)
