// The FIFO test of docs/hardware/wire-protocol.md. No command starts it, since a bad wire lets none through.
module pattern_test (
    input  wire        clk,
    input  wire [7:0]  received,
    input  wire        received_valid,
    input  wire        clear,           // with a command's last byte
    output reg         testing = 1'b0,
    input  wire [10:0] word_index,
    output wire [31:0] word
);
    reg [23:0] count = 24'd0;
    reg [7:0]  parity = 8'd0;

    always @(posedge clk) begin
        if (clear) begin
            {testing, parity, count} <= 33'd0;
        end else if (received_valid) begin
            count  <= count + 24'd1;
            parity <= parity ^ received;
            if (&count[7:0]) testing <= 1'b1;
        end
    end

    assign word = word_index == 11'd0 ? {parity, count} : {16'hFF00, ~word_index[7:0], word_index[7:0]};
endmodule
