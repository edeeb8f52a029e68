// Measures the character rate against the reference clock, and notices when words stop coming.
module rate_counter #(
    parameter REFERENCE_HZ     = 100_000_000,
    parameter GATES_PER_SECOND = 250
) (
    input  wire        rx_clk,
    input  wire        word_came,

    input  wire        clk,
    input  wire        steady,                  // locked, and not lost since the clock before
    output reg         starved = 1'b1,          // no word for 10 microseconds
    output wire [31:0] gate_characters
);
    localparam GATE_CLOCKS  = REFERENCE_HZ / GATES_PER_SECOND;
    localparam GATE_BITS    = $clog2(GATE_CLOCKS);
    localparam QUIET_CLOCKS = REFERENCE_HZ / 100_000;
    localparam QUIET_BITS   = $clog2(QUIET_CLOCKS + 1);
    localparam WORD_BITS    = $clog2(300_000_000 / GATES_PER_SECOND);  // twice the fastest link

    reg  [WORD_BITS-1:0] words = 0;
    wire [WORD_BITS-1:0] words_seen;

    always @(posedge rx_clk) if (word_came) words <= words + 1'b1;

    count_crossing #(.WIDTH(WORD_BITS)) crossing (.in_clk(rx_clk), .in(words), .out_clk(clk), .out(words_seen));

    reg [WORD_BITS-1:0]  previous = 0, at_opening, gate_words = 0;
    reg [QUIET_BITS-1:0] quiet = 0;
    reg [GATE_BITS-1:0]  elapsed;

    always @(posedge clk) begin
        previous <= words_seen;
        if (words_seen != previous) begin
            quiet   <= 0;
            starved <= 1'b0;
        end else if (quiet == QUIET_CLOCKS[QUIET_BITS-1:0]) begin
            starved <= 1'b1;
        end else begin
            quiet <= quiet + 1'b1;
        end

        if (!steady || elapsed == GATE_CLOCKS[GATE_BITS-1:0] - 1'b1) begin
            elapsed    <= 0;
            at_opening <= words_seen;
            gate_words <= steady ? words_seen - at_opening : 0;
        end else begin
            elapsed <= elapsed + 1'b1;
        end
    end

    assign gate_characters = {{30 - WORD_BITS{1'b0}}, gate_words, 2'd0};
endmodule
