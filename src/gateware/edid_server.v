// Serves up to four EDID blocks at DDC address 50, with the E-DDC segment pointer at 30.
module edid_server (
    input  wire        write_clk,
    input  wire        write,
    input  wire [6:0]  write_index,
    input  wire [31:0] write_word,

    input  wire        clk,
    input  wire [2:0]  blocks,
    input  wire [6:0]  address,
    input  wire        reading,
    output wire        present,
    input  wire        addressed,
    input  wire        written,
    input  wire        read,
    input  wire        stopped,
    input  wire [7:0]  write_data,
    output wire [7:0]  read_data
);
    localparam [6:0] EDID_ADDRESS = 7'h50, SEGMENT_ADDRESS = 7'h30;

    reg [7:0] segment = 8'd0, offset = 8'd0;
    reg       offset_next = 1'b0;  // later bytes would write to the EDID, and are ignored

    wire selected = address == EDID_ADDRESS;
    assign present = selected ? {segment, 1'b0} < {6'd0, blocks} : address == SEGMENT_ADDRESS && !reading;

    always @(posedge clk) begin
        if (addressed || written) offset_next <= addressed;
        if (stopped) segment <= 8'd0;
        else if (written && address == SEGMENT_ADDRESS) segment <= write_data;
        if (selected && written && offset_next) offset <= write_data;
        else if (selected && read) offset <= offset + 8'd1;
    end

    wire [31:0] word;

    dual_clock_ram #(.WIDTH(32), .ADDRESS_BITS(7)) memory (
        .write_clk(write_clk), .write(write), .write_address(write_index), .write_data(write_word),
        .read_clk(clk), .read_address({segment[0], offset[7:2]}), .read_data(word));

    // Past the last block it reads as an erased EEPROM does, and not as the EDID before.
    assign read_data = {1'b0, segment[0], offset[7]} < blocks ? word[8*offset[1:0] +: 8] : 8'hFF;
endmodule
