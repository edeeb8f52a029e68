// The part of the state machine of docs/hardware/period-stream.md that has to follow four characters in one
// clock: control, data or unknown, and the flags `scrambled` and `keyed`. island_tracker does the rest.
//
// Each port has a bit for each character. The outputs come a clock later, and hold the state after it.
module period_tracker (
    input  wire       clk,
    input  wire       restart,
    input  wire       enable,
    input  wire [3:0] mostly_plain,
    input  wire [3:0] mostly_scrambled,
    input  wire [3:0] mostly_data,
    input  wire [3:0] key_wrong,
    input  wire [3:0] plain_guard,  // either kind, without a key
    input  wire [3:0] dead,         // the character after a data period's 32,768th

    output reg  [3:0] in_control,
    output reg  [3:0] in_data,      // video or an island
    output reg  [3:0] scrambled,
    output reg  [3:0] keyed,
    output reg  [3:0] boundary      // it begins a control period, or follows one
);
    // A stream that begins with at most eight control characters may have begun in a scrambler reset. Bit n:
    // this is word n of the stream, and all before it was control.
    reg [2:0] opening;

    wire       stays0  = opening[0] ? mostly_plain[0] || mostly_scrambled[0] : opening[1] && !mostly_data[0];
    wire [3:0] stays   = {stays0 && mostly_data[3:1] == 3'd0, stays0 && mostly_data[2:1] == 2'd0,
                          stays0 && !mostly_data[1], stays0};
    wire [3:0] doubted = {stays[2:0], opening[2:1] != 2'd0} & ~plain_guard;

    wire [3:0] control, data, scrambling, key;

    genvar i;
    generate
        for (i = 0; i < 4; i = i + 1) begin : slot
            wire [3:0] state, next_state;
            if (i == 0) begin : carried
                assign state = {in_control[3], in_data[3], scrambled[3], keyed[3]};
            end else begin : chained
                assign state = slot[i-1].next_state;
            end
            period_step step (.state(state), .mostly_plain(mostly_plain[i]), .mostly_scrambled(mostly_scrambled[i]),
                              .mostly_data(mostly_data[i]), .key_wrong(key_wrong[i]), .doubted(doubted[i]),
                              .dead(dead[i]), .next_state(next_state));
            assign {control[i], data[i], scrambling[i], key[i]} = next_state;
        end
    endgenerate

    always @(posedge clk) begin
        if (restart) begin
            {in_control, in_data, scrambled, keyed} <= 16'd0;
            opening <= 3'b001;
        end else if (enable) begin
            {in_control, in_data, scrambled, keyed} <= {control, data, scrambling, key};
            opening <= {opening[1:0] & {2{stays[3]}}, 1'b0};
        end
        if (enable) boundary <= control ^ {control[2:0], in_control[3]};
    end
endmodule
