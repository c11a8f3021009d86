import { expect, it } from "vitest";
import { Sandbox } from "../testdata/sandbox.js";

const sandbox = new Sandbox({ "code.bin": "\uFEFF6001\r\n5F55\r\n", "code.evm": "`A" });

it.each([
  ["0x60015f55", "[Op.PUSH1(0x01), Op.PUSH0, Op.SSTORE]\n"],
  ["--assembly hex-file code.bin", "0000  PUSH1 0x01\n0002  PUSH0\n0003  SSTORE\n"],
  ["binary-file code.evm", "[Op.PUSH1(0x41)]\n"],
])("evm-bytes %s", async (args, stdout) => {
  expect(await sandbox.run(`evmfill evm-bytes ${args}`)).toMatchObject({ status: 0, stdout });
});

it.each([
  ["0x600", 1, "even number of digits"],
  ["hex-file", 2, "followed by its input"],
])("evm-bytes %s exits with %i", async (args, status, message) => {
  const stderr = expect.stringContaining(message);
  expect(await sandbox.run(`evmfill evm-bytes ${args}`)).toMatchObject({ status, stderr });
});
