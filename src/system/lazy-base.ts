type Class = abstract new (...args: never[]) => object

/**
 * A base class that stands for one of oclif's. Loading any of those takes longer than all of our own start-up, so that
 * is done only when a member is used that `fields` and our subclass do not have, or `instanceof` asks.
 */
export function lazyBase<Real extends Class>(
  load: () => Real,
  fields: (...args: ConstructorParameters<Real>) => object,
): Real {
  const waiting = new WeakMap<object, unknown[]>()
  class Base {
    constructor(...args: ConstructorParameters<Real>) {
      Object.assign(this, fields(...args))
      waiting.set(this, args)
    }
  }

  /** Give an instance the fields that oclif's constructor would have. */
  function complete(instance: object): void {
    const args = waiting.get(instance)
    if (!args) return
    waiting.delete(instance)
    const real = Reflect.construct(load(), args, instance.constructor) as object
    for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(real))) {
      if (!Object.hasOwn(instance, key)) Object.defineProperty(instance, key, field)
    }
  }

  const prototype = (): object => load().prototype as object
  const behind: ProxyHandler<object> = {
    get(_, key, instance: object): unknown {
      const hadField = Object.hasOwn(instance, key)
      complete(instance)
      const isNewField = !hadField && Object.hasOwn(instance, key)
      return Reflect.get(isNewField ? instance : prototype(), key, instance)
    },
    has: (_, key) => key in prototype(),
    getPrototypeOf: prototype,
  }
  Object.setPrototypeOf(Base.prototype, new Proxy({}, behind))
  return Base as unknown as Real
}
