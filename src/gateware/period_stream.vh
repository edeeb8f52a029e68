// The names of docs/hardware/period-stream.md.
`ifndef PERIOD_STREAM_VH
`define PERIOD_STREAM_VH

`define TOKEN_CONTROL         4'h0
`define TOKEN_VIDEO           4'h1
`define TOKEN_VIDEO_GUARD     4'h2
`define TOKEN_ISLAND_GUARD    4'h3
`define TOKEN_ISLAND          4'h4
`define TOKEN_ISLAND_OR_GUARD 4'h5
`define TOKEN_BAD_CONTROL     4'h6
`define TOKEN_BAD_VIDEO       4'h7
`define TOKEN_BAD_ISLAND      4'h8
`define TOKEN_BAD_UNKNOWN     4'h9
`define TOKEN_UNKNOWN         4'hA
`define TOKEN_REPEAT          2'b11

`define MARK_DATA_LOST 16'hB000
`define MARK_LOCK_LOST 16'hB001
`define REPEAT_NONE    16'hC000

`define PERIOD_START   3'd0
`define PERIOD_CONTROL 3'd1
`define PERIOD_VIDEO   3'd2
`define PERIOD_ISLAND  3'd3
`define PERIOD_UNKNOWN 3'd4

// Which of the four rules a character falls under.
`define RULE_PLAIN_CONTROL     2'd0
`define RULE_SCRAMBLED_CONTROL 2'd1
`define RULE_BROKEN_CONTROL    2'd2
`define RULE_DATA              2'd3

// What period_step needs to know of a character: bit numbers. The two-bit facts hold the answer without a
// key in their low bit, and with it in their high bit.
`define FACT_MOSTLY_PLAIN     0
`define FACT_MOSTLY_SCRAMBLED 1
`define FACT_MOSTLY_DATA      2
`define FACT_GOOD_CONTROL     3
`define FACT_KEY_WRONG        4
`define FACT_VIDEO_PREAMBLE   5
`define FACT_ISLAND_PREAMBLE  6
`define FACT_ALL_TERC4        7
`define FACT_VIDEO_GUARD      8
`define FACT_ISLAND_GUARD     10
`define FACT_BITS             12

// Where period_step has placed a character.
`define PLACE_RULE      1:0
`define PLACE_PERIOD    4:2
`define PLACE_SCRAMBLED 5
`define PLACE_KEYED     6
`define PLACE_FIRST     7  // of its period
`define PLACE_EARLY     8  // among the first two
`define PLACE_BITS      9

`define STATE_BITS 18

`endif
