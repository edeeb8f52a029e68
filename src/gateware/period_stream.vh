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

`endif
