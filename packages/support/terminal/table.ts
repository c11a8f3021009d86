import { stripVTControlCharacters } from "node:util";
import { paint } from "./style.js";

const NUMERIC = /^(-|[\d,.]+\s?(%|x|s|ms|MB)?)?$/;

/** Lays rows out under a header. Columns of numbers align to the right. Cells may be painted. */
export function formatTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const columns = header.map((title, column) => {
    const cells = rows.map((row) => stripVTControlCharacters(String(row[column] ?? "")));
    return {
      width: cells.reduce((widest, cell) => Math.max(widest, cell.length), title.length),
      isNumeric: cells.every((cell) => NUMERIC.test(cell)),
    };
  });
  const formatRow = (row: readonly (string | number)[]) =>
    columns
      .map(({ width, isNumeric }, column) => {
        const cell = String(row[column] ?? "");
        const padding = " ".repeat(width - stripVTControlCharacters(cell).length);
        return isNumeric ? padding + cell : cell + padding;
      })
      .join("  ")
      .trimEnd();
  return [paint("bold", formatRow(header)), ...rows.map(formatRow)].join("\n");
}
