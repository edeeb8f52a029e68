// Synchronises a slow input, and ignores any level that lasts less than CLOCKS clocks.
module pin_filter #(
    parameter CLOCKS = 1
) (
    input  wire clk,
    input  wire pin,
    output reg  level = 1'b0
);
    localparam BITS = $clog2(CLOCKS + 1);

    wire           sampled;
    reg [BITS-1:0] differed = 0;

    synchronizer crossing (.clk(clk), .in(pin), .out(sampled));

    always @(posedge clk) begin
        differed <= 0;
        if (sampled != level) begin
            if (differed == CLOCKS[BITS-1:0] - 1'b1) level <= sampled;
            else differed <= differed + 1'b1;
        end
    end
endmodule
