// Sets, in VIDEO symbols, the channels that have left the DC balance rule in this period. Three clocks.
`include "period_stream.vh"

module dc_balance (
    input  wire        clk,
    input  wire        enable,
    input  wire [63:0] symbols,
    input  wire [29:0] codes0,
    input  wire [29:0] codes1,
    input  wire [29:0] codes2,
    input  wire [29:0] codes3,
    input  wire [3:0]  first,
    input  wire [3:0]  balanced,
    output reg  [63:0] marked
);
    function [3:0] of_kind(input [3:0] kind, input [3:0] kind3, kind2, kind1, kind0);
        of_kind = {kind3 == kind, kind2 == kind, kind1 == kind, kind0 == kind};
    endfunction

    // The state is {a BAD_VIDEO has been seen, the channels that are off balance}.
    function [3:0] follow(input [3:0] state, input begins, input bad, input [2:0] wrong);
        follow = begins ? {bad, wrong} : state[3] ? state : state | {bad, wrong};
    endfunction

    wire [3:0] pixels = of_kind(`TOKEN_VIDEO, symbols[63:60], symbols[47:44], symbols[31:28], symbols[15:12]);
    wire [3:0] wrong0, wrong1, wrong2;

    disparity_checker channel0 (.clk(clk), .enable(enable), .first(first), .counts(pixels & balanced),
                                .codes({codes3[9:0], codes2[9:0], codes1[9:0], codes0[9:0]}), .wrong(wrong0));
    disparity_checker channel1 (.clk(clk), .enable(enable), .first(first), .counts(pixels & balanced),
                                .codes({codes3[19:10], codes2[19:10], codes1[19:10], codes0[19:10]}),
                                .wrong(wrong1));
    disparity_checker channel2 (.clk(clk), .enable(enable), .first(first), .counts(pixels & balanced),
                                .codes({codes3[29:20], codes2[29:20], codes1[29:20], codes0[29:20]}),
                                .wrong(wrong2));

    reg [63:0] symbols1, symbols2;
    reg [3:0]  first1, first2, pixels1, pixels2, bad, carried;

    wire [3:0] state0 = follow(carried, first2[0], bad[0], {wrong2[0], wrong1[0], wrong0[0]});
    wire [3:0] state1 = follow(state0, first2[1], bad[1], {wrong2[1], wrong1[1], wrong0[1]});
    wire [3:0] state2 = follow(state1, first2[2], bad[2], {wrong2[2], wrong1[2], wrong0[2]});
    wire [3:0] state3 = follow(state2, first2[3], bad[3], {wrong2[3], wrong1[3], wrong0[3]});

    always @(posedge clk) if (enable) begin
        {symbols1, first1, pixels1} <= {symbols, first, pixels};
        {symbols2, first2, pixels2} <= {symbols1, first1, pixels1};
        bad <= of_kind(`TOKEN_BAD_VIDEO, symbols1[63:60], symbols1[47:44], symbols1[31:28], symbols1[15:12]);

        carried <= state3;
        marked  <= symbols2 | {13'd0, pixels2[3] ? state3[2:0] : 3'd0, 13'd0, pixels2[2] ? state2[2:0] : 3'd0,
                               13'd0, pixels2[1] ? state1[2:0] : 3'd0, 13'd0, pixels2[0] ? state0[2:0] : 3'd0};
    end
endmodule
