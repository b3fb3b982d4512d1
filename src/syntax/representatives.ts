const [LETTER, DIGIT, OTHER] = [0x61, 0x30, 0x2d];

/** For each byte, the one that stands for all that grammar/Listfile.g4 treats alike. */
export const REPRESENTATIVES = Uint8Array.from({ length: 256 }, (_, code) => {
  const byte = String.fromCharCode(code);
  if (/[A-Za-z_]/.test(byte)) return LETTER;
  return /\d/.test(byte) ? DIGIT : '\0\t\n\r "#$()=[\\]'.includes(byte) ? code : OTHER;
});
