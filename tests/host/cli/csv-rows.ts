/** For a file that has no quoted field. */
export function rowsOf(csv) {
  const [heading, ...rows] = csv
    .split("\r\n")
    .slice(0, -1)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(heading.map((name, index) => [name, row[index]])));
}
