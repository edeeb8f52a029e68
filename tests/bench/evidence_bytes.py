"""Usage: evidence_bytes.py FILE.hcap. Says where a sound capture's bytes go, before and after zstd.

A compressed byte belongs to no one token. So the kinds are taken out one after another, and each is charged with what
that saves."""
import struct
import subprocess
import sys
from array import array
from itertools import compress
from pathlib import Path
from typing import Iterator

PREAMBLE_SIZE, RECORD_HEADER_SIZE, TOKENS_RECORD, RECORD_BYTES = 16, 20, 2, 1 << 20
VIDEO_KINDS, GUARD_KIND, PACKET_KIND, EITHER_KIND, REPEAT_KIND = (1, 2), 3, 4, 5, 12
GUARD_LENGTH, PACKET_CHARACTERS, ACR_TYPE, AUDIO_TYPE = 2, 32, 1, 2
TITLES = ("Runs split in two", "Audio Sample packets", "Audio Clock Regeneration packets", "Other packets",
          "Islands' guard bands", "Control periods, with syncs and preambles", "Video periods")
SPLIT, AUDIO, ACR, OTHER_PACKETS, GUARDS, CONTROL, VIDEO = range(len(TITLES))


def zstd(data: bytes, option: str) -> bytes:
    return subprocess.run(["zstd", "-q", "--no-check", option], input=data, capture_output=True, check=True).stdout


def read_tokens(data: bytes) -> Iterator[int]:
    at = PREAMBLE_SIZE
    while at < len(data):
        kind, _, size = struct.unpack_from("<III", data, at)
        at += RECORD_HEADER_SIZE + size
        if kind == TOKENS_RECORD:
            yield from array("H", zstd(data[at - size:at], "-d"))


def stored_size(tokens: "array[int]") -> int:
    data = tokens.tobytes()
    return sum(len(zstd(data[at:at + RECORD_BYTES], "-3")) for at in range(0, len(data), RECORD_BYTES))


def classify(stream: Iterator[int]) -> tuple["array[int]", bytearray, int]:
    """The tokens with their split runs joined, the class of each, and how many tokens the joining saved."""
    tokens, classes, joined = array("H"), bytearray(), 0
    symbol, in_island, packet = 0, 0, list[int]()
    for token in stream:
        repeats = token & 0x3FFF if token >> 12 >= REPEAT_KIND else 0
        if repeats and tokens and tokens[-1] >> 12 >= REPEAT_KIND and tokens[-1] + repeats <= 0xFFFF:
            tokens[-1] += repeats
            joined += 1
        else:
            symbol = symbol if repeats else token
            tokens.append(token)
        kind = symbol >> 12
        in_island = in_island + (repeats or 1) if kind in (GUARD_KIND, PACKET_KIND, EITHER_KIND) else 0
        if kind != GUARD_KIND and in_island > GUARD_LENGTH:
            packet += [symbol] * (repeats or 1)
            if len(packet) < PACKET_CHARACTERS:
                continue
            packet_type = sum((packet[bit] >> 2 & 1) << bit for bit in range(8))
            found = {AUDIO_TYPE: AUDIO, ACR_TYPE: ACR}.get(packet_type, OTHER_PACKETS)
            del packet[:PACKET_CHARACTERS]
        else:
            found = VIDEO if kind in VIDEO_KINDS else GUARDS if in_island else CONTROL
            packet.clear()
        classes += bytes([found]) * (len(tokens) - len(classes))
    return tokens, classes + bytes([OTHER_PACKETS]) * (len(tokens) - len(classes)), joined


def rows(path: Path) -> list[list[str]]:
    data = path.read_bytes()
    sent = array("H", read_tokens(data))
    tokens, classes, joined = classify(iter(sent))
    counts = [joined, *(classes.count(kind) for kind in range(1, len(TITLES)))]
    left = [stored_size(sent)]
    for gone in range(len(TITLES)):
        left.append(stored_size(array("H", compress(tokens, classes.translate(bytes(k > gone for k in range(256)))))))
    return [["Evidence", "kB as tokens", "kB after zstd"],
            *([title, f"{count / 500:,.1f}", f"{round((before - after) / 100) / 10:,.1f}"]
              for title, count, before, after in zip(TITLES, counts, left, left[1:]) if count),
            ["The whole file", f"{len(sent) / 500:,.1f}", f"{len(data) / 1e3:,.1f}"]]


if __name__ == "__main__":
    for row in rows(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__):
        print("{:42}{:>14}{:>15}".format(*row))
