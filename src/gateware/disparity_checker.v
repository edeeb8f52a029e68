// Follows one channel's running disparity (HDMI 1.4 5.4.4), and flags each character that the encoder would
// not have sent. Two clocks. The disparity is kept halved, and only means anything up to the first flag.
module disparity_checker (
    input  wire        clk,
    input  wire        enable,
    input  wire [39:0] codes,
    input  wire [3:0]  first,   // the disparity is 0 before this character
    input  wire [3:0]  counts,  // it is a pixel of unscrambled video
    output reg  [3:0]  wrong
);
    localparam [63:0] ONES = 64'h4332_3221_3221_2110;  // in each nibble from F down to 0

    // Bits 6-4: the encoder does not send it at a disparity above, at, below 0. Bits 3-0: ones, less five.
    function [6:0] describe(input [9:0] code);
        reg [3:0] ones;
        begin
            ones     = ONES[{code[3:0], 2'd0} +: 4] + ONES[{code[7:4], 2'd0} +: 4];
            describe = {ones > 4'd4, code[9] == code[8], ones < 4'd4,
                        ones + {3'd0, code[8]} + {3'd0, code[9]} - 4'd5};
        end
    endfunction

    function refuses(input [2:0] refused_at, input [3:0] disparity);
        refuses = disparity[3] ? refused_at[0] : disparity == 4'd0 ? refused_at[1] : refused_at[2];
    endfunction

    reg [6:0] entry0, entry1, entry2, entry3;
    reg [3:0] restarts, carried;

    wire [3:0] disparity0 = restarts[0] ? 4'd0 : carried;
    wire [3:0] disparity1 = restarts[1] ? 4'd0 : disparity0 + entry0[3:0];
    wire [3:0] disparity2 = restarts[2] ? 4'd0 : disparity1 + entry1[3:0];
    wire [3:0] disparity3 = restarts[3] ? 4'd0 : disparity2 + entry2[3:0];

    always @(posedge clk) if (enable) begin
        entry0   <= counts[0] ? describe(codes[9:0]) : 7'd0;
        entry1   <= counts[1] ? describe(codes[19:10]) : 7'd0;
        entry2   <= counts[2] ? describe(codes[29:20]) : 7'd0;
        entry3   <= counts[3] ? describe(codes[39:30]) : 7'd0;
        restarts <= first;

        carried <= disparity3 + entry3[3:0];
        wrong   <= {refuses(entry3[6:4], disparity3), refuses(entry2[6:4], disparity2),
                    refuses(entry1[6:4], disparity1), refuses(entry0[6:4], disparity0)};
    end
endmodule
