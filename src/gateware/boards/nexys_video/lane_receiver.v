// From the samplers to the core's lanes. The recovered clock ends here, and no word leaves unless all three eyes
// are open. A survey outlasts the 10 microseconds after which the core drops its lock and marks the stream.
module lane_receiver (
    input  wire         word_clk,
    input  wire         word_clk_good,   // on any clock
    output wire         samplers_reset,
    output wire [14:0]  taps,
    output wire [14:0]  scout_taps,
    input  wire [23:0]  bits,
    input  wire [23:0]  scout_bits,
    output wire [2:0]   eyes_found,

    input  wire         clk,             // faster than a fifth of `word_clk`
    output reg          valid = 1'b0,
    output reg  [119:0] lanes
);
    // All six deserialisers leave reset on one clock, so that their words begin at the same bit.
    (* ASYNC_REG = "TRUE" *) reg [3:0] starting = 4'hF;

    always @(posedge word_clk or negedge word_clk_good) begin
        if (!word_clk_good) starting <= 4'hF;
        else starting <= starting << 1;
    end

    assign samplers_reset = starting[3];

    wire [2:0]  found;
    reg [119:0] gathered;

    assign eyes_found = samplers_reset ? 3'd0 : found;

    genvar i;
    generate
        for (i = 0; i < 3; i = i + 1) begin : lane
            eye_search search (.clk(word_clk), .restart(samplers_reset), .bits(bits[8 * i +: 8]),
                               .scout_bits(scout_bits[8 * i +: 8]), .tap(taps[5 * i +: 5]),
                               .scout_tap(scout_taps[5 * i +: 5]), .found(found[i]));

            always @(posedge word_clk) gathered[40 * i +: 40] <= {bits[8 * i +: 8], gathered[40 * i + 8 +: 32]};
        end
    endgenerate

    // The lanes share their clock, and so one FIFO. A shut eye or a failing clock takes a moment to notice, so
    // the latest words are held back, and are dropped when that happens.
    localparam [5:0] HELD_WORDS = 6'd48;

    (* ram_style = "distributed" *) reg [119:0] fifo[0:63];
    reg  [5:0] written = 6'd0, taken = 6'd0;
    reg  [2:0] phase = 3'd0;
    wire [5:0] written_seen;
    wire [2:0] eyes_seen;

    always @(posedge word_clk) begin
        phase <= phase[2] ? 3'd0 : phase + 3'd1;
        if (phase[2] && &eyes_found) begin
            fifo[written] <= gathered;
            written       <= written + 6'd1;
        end
    end

    count_crossing #(.WIDTH(6)) count (.in_clk(word_clk), .in(written), .out_clk(clk), .out(written_seen));
    synchronizer #(.WIDTH(3)) eyes (.clk(clk), .in(eyes_found), .out(eyes_seen));

    always @(posedge clk) begin
        valid <= 1'b0;
        if (!(&eyes_seen)) taken <= written_seen;
        else if (written_seen - taken > HELD_WORDS) {valid, lanes, taken} <= {1'b1, fifo[taken], taken + 6'd1};
    end
endmodule
