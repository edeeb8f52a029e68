// One write port and one registered read port, in the form that synthesis tools infer.
module dual_clock_ram #(
    parameter WIDTH        = 8,
    parameter ADDRESS_BITS = 8
) (
    input  wire                    write_clk,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] write_address,
    input  wire [WIDTH-1:0]        write_data,
    input  wire                    read_clk,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output reg  [WIDTH-1:0]        read_data
);
    reg [WIDTH-1:0] words[0:(1 << ADDRESS_BITS) - 1];

    always @(posedge write_clk) if (write) words[write_address] <= write_data;
    always @(posedge read_clk) read_data <= words[read_address];
endmodule
