// This folder trades on a book that still runs release 0.1.0, whose orders are two totals. Its messages mean the
// same after a migration, so one that lands first does no harm. What that code cannot do is refused by name.

export const lacking = (feature: string): string => `this book runs release 0.1.0, which has no ${feature}`;

/** Only an admin can migrate a book, and most have none. */
export const unsupported = (feature: string): Error =>
  Object.assign(new Error(`${lacking(feature)}; deploy a new book, or migrate this one if it has an admin`), {
    unsupportedFeature: feature,
  });

/** What an error from `unsupported` is about. */
export const unsupportedFeatureOf = (error: unknown): string | undefined => Object(error).unsupportedFeature;

/** The first of these options that asks for more than release 0.1.0 does anyway. */
export function newFeatureIn(options: object, ...keys: string[]): string | undefined {
  const defaults: Record<string, unknown> = { selfTrade: "trade", useBalance: false, expires: "never" };
  return keys.find((key) => ![undefined, defaults[key]].includes((options as Record<string, unknown>)[key]));
}

export function refuseNewFeatures(options: object, ...keys: string[]): void {
  const feature = newFeatureIn(options, "clientId", "selfTrade", "useBalance", ...keys);
  if (feature) throw unsupported(feature);
}
