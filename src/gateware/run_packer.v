// Run-length coding, four symbols a clock. A run's first character gives its symbol and its last gives the
// REPEAT, so no character makes more than one token. Marks and padding pass as they are.
`include "period_stream.vh"

module run_packer (
    input  wire        clk,
    input  wire        restart,
    input  wire        valid,
    input  wire [63:0] symbols,
    output reg  [63:0] tokens,
    output reg  [3:0]  present  // which of `tokens` exist
);
    function differs(input [15:0] symbol, input [15:0] earlier);
        differs = symbol != earlier || symbol[15:14] == `TOKEN_REPEAT;
    endfunction

    // A word is held until the next one shows whether its last run goes on.
    reg [63:0] newer, held;
    reg [3:0]  newer_begins, begins;
    reg [1:0]  filled;
    reg [13:0] carried;  // repeats before the held word

    wire        nearly_full = &carried[13:3];
    wire [3:0]  ends    = {newer_begins[0] || nearly_full, begins[3:1]};
    wire [13:0] repeats0 = carried + 14'd1;
    wire [13:0] repeats1 = begins[0] ? 14'd1 : carried + 14'd2;
    wire [13:0] repeats2 = begins[1] ? 14'd1 : begins[0] ? 14'd2 : carried + 14'd3;
    wire [13:0] repeats3 = begins[2] ? 14'd1 : begins[1] ? 14'd2 : begins[0] ? 14'd3 : carried + 14'd4;

    always @(posedge clk) begin
        present <= 4'd0;
        tokens  <= {begins[3] ? held[63:48] : {`TOKEN_REPEAT, repeats3},
                    begins[2] ? held[47:32] : {`TOKEN_REPEAT, repeats2},
                    begins[1] ? held[31:16] : {`TOKEN_REPEAT, repeats1},
                    begins[0] ? held[15:0] : {`TOKEN_REPEAT, repeats0}};
        if (restart) begin
            newer[63:48] <= `REPEAT_NONE;
            filled       <= 2'd0;
            carried      <= 14'd0;
        end else if (valid) begin
            newer        <= symbols;
            newer_begins <= {differs(symbols[63:48], symbols[47:32]), differs(symbols[47:32], symbols[31:16]),
                             differs(symbols[31:16], symbols[15:0]), differs(symbols[15:0], newer[63:48])};
            held         <= newer;
            begins       <= newer_begins;
            filled       <= {filled[0], 1'b1};
            if (filled[1]) begin
                present <= begins | ends;
                carried <= begins[3] || ends[3] ? 14'd0 : repeats3;
            end
        end
    end
endmodule
