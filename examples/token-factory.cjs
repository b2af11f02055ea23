// A small token factory for `new Chain({ otherModules: tokenFactory })`. With its custom messages a
// contract makes denoms named factory/CREATOR/SUBDENOM, and mints and burns them.

const fullDenom = (creator, subdenom) => `factory/${creator}/${subdenom}`;
const event = (type, fields) => ({
  type,
  attributes: Object.entries(fields).map(([key, value]) => ({ key, value })),
});

function checkAdmin(context, denom) {
  if (context.get(`admin/${denom}`) !== context.sender)
    throw new Error(`${context.sender} is not the admin of ${denom}`);
}

/** A node cannot read a message that lacks a field, and refuses it. */
function needStrings(fields) {
  for (const [name, value] of Object.entries(fields))
    if (typeof value !== "string") throw new Error(`${name} must be a string`);
}

const MESSAGES = {
  create_denom({ subdenom }, context) {
    needStrings({ subdenom });
    if (!/^[a-zA-Z0-9./]{1,44}$/.test(subdenom))
      throw new Error(`invalid subdenom ${JSON.stringify(subdenom)}`);
    const denom = fullDenom(context.sender, subdenom);
    if (context.get(`admin/${denom}`)) throw new Error(`${denom} exists already`);
    context.set(`admin/${denom}`, context.sender);
    context.setDenomMetadata({
      base: denom,
      display: denom,
      name: denom,
      symbol: subdenom,
      denomUnits: [{ denom, exponent: 0 }],
    });
    return {
      events: [event("create_denom", { creator: context.sender, new_token_denom: denom })],
      // Protobuf with the denom as field 1. Its length fits in one byte.
      data: Buffer.concat([Buffer.of(0x0a, denom.length), Buffer.from(denom)]),
    };
  },
  mint_tokens({ denom, amount, mint_to_address }, context) {
    needStrings({ denom, amount, mint_to_address });
    checkAdmin(context, denom);
    context.mint(mint_to_address, [{ denom, amount }]);
    return { events: [event("tf_mint", { mint_to_address, amount: amount + denom })] };
  },
  burn_tokens({ denom, amount, burn_from_address = "" }, context) {
    needStrings({ denom, amount, burn_from_address });
    checkAdmin(context, denom);
    const holder = burn_from_address || context.sender;
    context.burn(holder, [{ denom, amount }]);
    return { events: [event("tf_burn", { burn_from_address: holder, amount: amount + denom })] };
  },
};

const QUERIES = {
  full_denom({ creator_addr, subdenom }) {
    needStrings({ creator_addr, subdenom });
    return { denom: fullDenom(creator_addr, subdenom) };
  },
  admin({ denom }, context) {
    needStrings({ denom });
    const admin = context.get(`admin/${denom}`);
    if (!admin) throw new Error(`there is no denom ${denom}`);
    return { admin };
  },
};

/** Returning undefined leaves everything else unsupported. */
const answerWith =
  (handlers) =>
  ({ custom }, context) => {
    const [name, fields] = Object.entries(custom ?? {})[0] ?? [];
    return Object.hasOwn(handlers, name) ? handlers[name](fields ?? {}, context) : undefined;
  };

exports.tokenFactory = { execute: answerWith(MESSAGES), query: answerWith(QUERIES) };
