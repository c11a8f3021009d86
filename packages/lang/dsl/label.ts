import { OPCODES } from "../../forks/index.js";
import { Bytecode } from "./bytecode.js";
import { bytesPiece, joinPieces, offsetPiece, placePiece } from "./layout.js";

/** A place in code. As an opcode's argument it pushes its offset from the start of the whole code. */
export class Label {
  /** Places the label, and adds no bytes: for data, or the end of the code. */
  readonly mark: Bytecode;
  /** Places the label on a JUMPDEST. */
  readonly jumpdest: Bytecode;
  /** PUSH2 of the offset. `Op.PUSH1(label)` and its kin give other widths. */
  readonly push: Bytecode;

  /** The name is for error messages; two labels with one name are still two labels. */
  constructor(readonly name: string) {
    this.mark = new Bytecode(placePiece(this));
    this.jumpdest = new Bytecode(joinPieces([this.mark.piece, bytesPiece(Uint8Array.of(OPCODES.JUMPDEST.byte))]));
    this.push = new Bytecode(joinPieces([bytesPiece(Uint8Array.of(OPCODES.PUSH2.byte)), offsetPiece(this, 2)]));
  }
}

export function label(name = "unnamed"): Label {
  return new Label(name);
}
