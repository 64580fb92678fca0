// A zip archive with no compression, so that all of a reader's work is one download.

function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

const short = (n) => [n & 255, (n >> 8) & 255];
const long = (n) => [...short(n), ...short(n >> 16)];

/** `files` maps each path to its bytes. The layout is PKWARE's APPNOTE, section 4.3. */
export function zip(files) {
  const now = new Date();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const [version, utf8Names, stored] = [20, 0x800, 0];
  const [body, directory] = [[], []];
  let offset = 0;
  for (const [path, bytes] of files) {
    const name = new TextEncoder().encode(path);
    const about = [
      ...[version, utf8Names, stored, time, date].flatMap(short),
      ...[crc32(bytes), bytes.length, bytes.length].flatMap(long),
      ...[name.length, 0].flatMap(short),
    ];
    const header = [...long(0x04034b50), ...about, ...name];
    body.push(Uint8Array.from(header), bytes);
    const unused = Array(10).fill(0); // comment, disk and attributes
    directory.push(...long(0x02014b50), ...short(version), ...about, ...unused, ...long(offset), ...name);
    offset += header.length + bytes.length;
  }
  const counts = [0, 0, files.size, files.size].flatMap(short);
  const end = [...long(0x06054b50), ...counts, ...long(directory.length), ...long(offset), 0, 0];
  return new Blob([...body, Uint8Array.from([...directory, ...end])], { type: 'application/zip' });
}
