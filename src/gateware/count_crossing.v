// Keeps a copy of a counter in another clock domain, through a Gray code. The copy is exact as long as the
// counter moves by at most one a clock.
module count_crossing #(
    parameter WIDTH = 2
) (
    input  wire             in_clk,
    input  wire [WIDTH-1:0] in,
    input  wire             out_clk,
    output reg  [WIDTH-1:0] out = {WIDTH{1'b0}}
);
    function [WIDTH-1:0] to_binary(input [WIDTH-1:0] code);
        integer shift;
        begin
            to_binary = code;
            for (shift = 1; shift < WIDTH; shift = shift * 2) to_binary = to_binary ^ to_binary >> shift;
        end
    endfunction

    reg  [WIDTH-1:0] gray = {WIDTH{1'b0}};
    wire [WIDTH-1:0] gray_seen;

    always @(posedge in_clk) gray <= in ^ in >> 1;
    synchronizer #(.WIDTH(WIDTH)) crossing (.clk(out_clk), .in(gray), .out(gray_seen));
    always @(posedge out_clk) out <= to_binary(gray_seen);
endmodule
