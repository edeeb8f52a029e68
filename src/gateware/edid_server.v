// Serves up to four EDID blocks at DDC address 50, with the E-DDC segment pointer at 30.
module edid_server (
    input  wire        write_clk,
    input  wire        write,
    input  wire [6:0]  write_index,
    input  wire [31:0] write_word,

    input  wire        clk,
    input  wire        clear,
    input  wire [2:0]  blocks,
    output reg  [3:0]  blocks_read = 4'd0,  // to their last bytes, since `clear`
    input  wire [6:0]  address,
    input  wire        reading,
    output wire        present,
    input  wire        addressed,
    input  wire        written,
    input  wire        read,
    input  wire        stopped,
    input  wire [7:0]  write_data,
    output reg  [7:0]  read_data            // two clocks after the offset
);
    localparam [6:0] EDID_ADDRESS = 7'h50, SEGMENT_ADDRESS = 7'h30;

    reg [7:0] segment = 8'd0, offset = 8'd0;
    reg       offset_next = 1'b0;  // later bytes would write to the EDID, and are ignored

    wire [1:0] block    = {segment[0], offset[7]};
    wire       exists   = {1'b0, block} < blocks;
    wire       selected = address == EDID_ADDRESS;

    assign present = selected ? {segment, 1'b0} < {6'd0, blocks} : address == SEGMENT_ADDRESS && !reading;

    always @(posedge clk) begin
        if (addressed || written) offset_next <= addressed;
        if (stopped || clear) segment <= 8'd0;
        else if (written && address == SEGMENT_ADDRESS) segment <= write_data;
        if (selected && written && offset_next) offset <= write_data;
        else if (selected && read) offset <= offset + 8'd1;
        if (clear) blocks_read <= 4'd0;
        else if (selected && read && exists && &offset[6:0]) blocks_read[block] <= 1'b1;
    end

    wire [31:0] word;

    dual_clock_ram #(.WIDTH(32), .ADDRESS_BITS(7)) memory (
        .write_clk(write_clk), .write(write), .write_address(write_index), .write_data(write_word),
        .read_clk(clk), .read_address({segment[0], offset[7:2]}), .read_data(word));

    // Past the last block it reads as an erased EEPROM does, and not as the EDID before.
    always @(posedge clk) read_data <= exists ? word[8*offset[1:0] +: 8] : 8'hFF;
endmodule
