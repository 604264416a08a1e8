// The known keys of a valid input, copied by hand.
export type Fields = Record<string, unknown>;

export function copySignUp({ name, username, email, password, age, role, newsletter }: Fields): Fields {
  return { name, username, email, password, age, role, newsletter };
}

export function copyOrder(input: Fields): Fields {
  const customer = input.customer as Fields;
  const address = input.address as Fields;
  return {
    reference: input.reference,
    currency: input.currency,
    customer: { name: customer.name, email: customer.email },
    address: { line1: address.line1, city: address.city, country: address.country },
    items: (input.items as Fields[]).map(({ sku, qty, price, note }) => ({ sku, qty, price, note })),
  };
}
