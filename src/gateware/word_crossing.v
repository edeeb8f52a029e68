// Keeps a copy of a word in another clock domain. The copy is always a value that the word had, all bits
// together, but it may skip values. Either clock may stop.
module word_crossing #(
    parameter WIDTH = 1
) (
    input  wire             in_clk,
    input  wire [WIDTH-1:0] in,
    input  wire             out_clk,
    output reg  [WIDTH-1:0] out = {WIDTH{1'b0}}
);
    reg [WIDTH-1:0] offered;
    reg             request = 1'b0, acknowledge = 1'b0;
    wire            request_seen, acknowledge_seen;

    synchronizer forward (.clk(out_clk), .in(request), .out(request_seen));
    synchronizer back (.clk(in_clk), .in(acknowledge), .out(acknowledge_seen));

    always @(posedge in_clk) if (request == acknowledge_seen) begin
        offered <= in;
        request <= !request;
    end

    always @(posedge out_clk) if (request_seen != acknowledge) begin
        out         <= offered;
        acknowledge <= request_seen;
    end
endmodule
