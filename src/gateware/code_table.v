// What a 10-bit code is (HDMI 1.4 5.4, HDMI 2.0 6.1.2), from a ROM: one clock.
module code_table (
    input  wire       clk,
    input  wire       enable,
    input  wire [9:0] code,
    output wire       plain,      // one of the 4 control codes
    output wire       scrambled,  // one of the 32 scrambled control codes
    output wire       data,       // one of the 460 video characters
    output wire       terc4,
    output wire [3:0] nibble,     // the TERC4 nibble, the scrambled vector or the two control bits
    output wire [7:0] value       // the video byte
);
    // Entry 0 is last.
    localparam [39:0]  PLAIN_CODES = {10'h2AB, 10'h154, 10'h0AB, 10'h354};
    localparam [159:0] TERC4_CODES = {10'h2C3, 10'h163, 10'h271, 10'h28E, 10'h2C6, 10'h19C, 10'h139, 10'h2CC,
                                      10'h13C, 10'h18E, 10'h11E, 10'h171, 10'h2E2, 10'h2E4, 10'h263, 10'h29C};
    localparam [159:0] SCRAMBLED_CODES = {10'h0F0, 10'h0E1, 10'h0C3, 10'h087, 10'h078, 10'h071, 10'h063, 10'h047,
                                          10'h03C, 10'h039, 10'h033, 10'h027, 10'h01E, 10'h01D, 10'h01B, 10'h017};
    localparam [3:0]   PLAIN = 4'b1000, SCRAMBLED = 4'b0100, DATA = 4'b0010, TERC4 = 4'b0001;

    function [3:0] ones(input [7:0] bits);
        ones = {3'd0, bits[0]} + {3'd0, bits[1]} + {3'd0, bits[2]} + {3'd0, bits[3]}
             + {3'd0, bits[4]} + {3'd0, bits[5]} + {3'd0, bits[6]} + {3'd0, bits[7]};
    endfunction

    // A byte has two codes, unless its bits come out balanced: then the encoder has no choice.
    function [9:0] encode(input [7:0] octet, input invert);
        reg [7:0] chain;
        reg       by_xor, inverted;
        begin
            by_xor   = {ones(octet), !octet[0]} <= {4'd4, 1'b0};
            chain    = octet ^ octet << 1;
            chain    = chain ^ chain << 2;
            chain    = chain ^ chain << 4 ^ (by_xor ? 8'h00 : 8'hAA);
            inverted = ones(chain) == 4'd4 ? !by_xor : invert;
            encode   = {inverted, by_xor, inverted ? ~chain : chain};
        end
    endfunction

    function [7:0] decode(input [9:0] word);
        decode = word[7:0] ^ word[7:0] << 1 ^ {{7{!word[8]}}, word[9]};
    endfunction

    reg [15:0] rom[0:1023];
    reg [15:0] entry;

    integer i;
    initial begin
        for (i = 0; i < 1024; i = i + 1) rom[i] = 16'd0;
        for (i = 0; i < 512; i = i + 1) rom[encode(i[7:0], i[8])] = {DATA, 4'd0, i[7:0]};
        for (i = 0; i < 4; i = i + 1) rom[PLAIN_CODES[10*i +: 10]] = {PLAIN, i[3:0], 8'd0};
        for (i = 0; i < 16; i = i + 1) begin
            rom[SCRAMBLED_CODES[10*i +: 10]]  = {SCRAMBLED, i[3:0], 8'd0};
            rom[~SCRAMBLED_CODES[10*i +: 10]] = {SCRAMBLED, i[3:0], 8'd0};
            rom[TERC4_CODES[10*i +: 10]]      = {DATA | TERC4, i[3:0], decode(TERC4_CODES[10*i +: 10])};
        end
    end

    always @(posedge clk) if (enable) entry <= rom[code];

    assign {plain, scrambled, data, terc4, nibble, value} = entry;
endmodule
