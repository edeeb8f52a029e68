// Wraps a payload of 32-bit words in the header and CRC of docs/hardware/wire-protocol.md, a byte a clock.
module frame_sender (
    input  wire        clk,
    input  wire        reset,          // abandons the frame
    input  wire        start,          // only while not `busy`
    input  wire [2:0]  frame_type,
    input  wire [10:0] payload_words,
    output reg         busy = 1'b0,    // `data` is valid

    output reg  [10:0] word_index,
    input  wire [31:0] word,           // wanted within three clocks of a change of `word_index`
    output wire        word_taken,

    output wire [7:0]  data,
    input  wire        ready
);
    localparam [31:0] SYNC = 32'h7E4348B7, POLYNOMIAL = 32'hEDB88320;
    localparam [1:0]  IN_SYNC = 2'd0, IN_TYPE = 2'd1, IN_BODY = 2'd2, IN_CRC = 2'd3;

    function [31:0] crc_with(input [31:0] crc, input [7:0] octet);
        integer i;
        begin
            crc_with = crc ^ {24'd0, octet};
            for (i = 0; i < 8; i = i + 1) crc_with = crc_with >> 1 ^ (POLYNOMIAL & {32{crc_with[0]}});
        end
    endfunction

    reg [1:0]  part, bytes_sent;
    reg [2:0]  own_type;
    reg [10:0] words;
    reg [31:0] shifter, crc, sequence_number = 32'd0;

    assign data       = shifter[7:0];
    assign word_taken = busy && ready && &bytes_sent && part == IN_BODY && word_index != words;

    always @(posedge clk) begin
        if (start) begin
            busy       <= 1'b1;
            own_type   <= frame_type;
            words      <= payload_words;
            word_index <= 11'd0;
            part       <= IN_SYNC;
            bytes_sent <= 2'd0;
            shifter    <= SYNC;
            crc        <= 32'hFFFFFFFF;
        end else if (busy && ready) begin
            bytes_sent <= bytes_sent + 2'd1;
            shifter    <= shifter >> 8;
            crc        <= crc_with(crc, data);
            if (word_taken) begin
                shifter    <= word;
                word_index <= word_index + 11'd1;
            end else if (&bytes_sent) begin
                part <= part + 2'd1;
                case (part)
                    IN_SYNC: shifter <= {3'd0, words, 2'd0, 13'd0, own_type};
                    IN_TYPE: shifter <= sequence_number;
                    IN_BODY: shifter <= ~crc_with(crc, data);
                    IN_CRC:  {busy, sequence_number} <= {1'b0, sequence_number + 32'd1};
                endcase
            end
        end
        if (reset) busy <= 1'b0;
    end
endmodule
