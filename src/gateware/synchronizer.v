// Brings bits into a clock domain. Each bit crosses by itself: use it for flags and Gray codes.
module synchronizer #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out
);
    (* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] unsettled = {WIDTH{1'b0}};
    (* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] settled   = {WIDTH{1'b0}};

    always @(posedge clk) begin
        unsettled <= in;
        settled   <= unsettled;
    end

    assign out = settled;
endmodule
