// Everything about one character that does not depend on the period, in three clocks. Whether the period is
// scrambled is not known yet, so guard bands are tested both with the key and without it.
`include "period_stream.vh"

module character_decoder (
    input  wire        clk,
    input  wire        enable,
    input  wire [15:0] control_order,
    input  wire [29:0] character,

    // After one clock, a bit for each channel.
    output wire [2:0]  is_plain,
    output wire [2:0]  is_scrambled,
    output wire        reseed,
    input  wire [23:0] keys,           // wanted after two clocks

    // After three.
    output reg  [`FACT_BITS-1:0] facts,
    output reg  [29:0] codes,
    output reg  [11:0] classes,        // three bits each: plain, scrambled, data, TERC4, from the top
    output reg  [2:0]  wrong_control,  // under rule 1 or 2, whichever may apply
    output reg  [5:0]  control,
    output reg  [3:0]  reads_55,       // channels 2 and 1 with the key, then without it
    output reg  [11:0] nibbles,
    output reg  [11:0] key_nibbles
);
    localparam [3:0] CTL_VIDEO_PREAMBLE = 4'h1, CTL_ISLAND_PREAMBLE = 4'h5;
    localparam [9:0] GUARD_AB = 10'h2CC, GUARD_55 = 10'h133;

    function majority(input [2:0] votes);
        majority = (votes[0] & votes[1]) | (votes[0] & votes[2]) | (votes[1] & votes[2]);
    endfunction

    // Gives the channel number and D1, D0. LFSR bits 11 to 14 are key bits 4 to 1.
    function [3:0] descramble(input [3:0] vector, input [4:1] key);
        reg [3:0] lfsr, clear;
        begin
            lfsr  = {key[1], key[2], key[3], key[4]};
            clear = vector ^ {lfsr[control_order[15:14]], lfsr[control_order[13:12]],
                              lfsr[control_order[11:10]], lfsr[control_order[9:8]]};
            descramble = {clear[control_order[7:6]], clear[control_order[5:4]],
                          clear[control_order[3:2]], clear[control_order[1:0]]};
        end
    endfunction

    wire [2:0]  is_data, is_terc4;
    wire [11:0] table_nibbles;
    wire [23:0] table_values;

    code_table channel[2:0] (.clk(clk), .enable(enable), .code(character), .plain(is_plain),
                             .scrambled(is_scrambled), .data(is_data), .terc4(is_terc4),
                             .nibble(table_nibbles), .value(table_values));

    assign reseed = majority(is_plain);

    reg [29:0] codes1, codes2;
    reg [2:0]  plain, scrambled, data, terc4;
    reg [11:0] nibbles2;
    reg [23:0] values;

    always @(posedge clk) if (enable) begin
        codes1   <= character;
        codes2   <= codes1;
        {plain, scrambled, data, terc4} <= {is_plain, is_scrambled, is_data, is_terc4};
        nibbles2 <= table_nibbles;
        values   <= table_values;
    end

    reg [11:0] vectors;
    reg [2:0]  wrong;
    always @* begin
        vectors = nibbles2;
        wrong   = ~plain;
        if (majority(scrambled)) begin
            vectors = {descramble(nibbles2[11:8], keys[20:17]), descramble(nibbles2[7:4], keys[12:9]),
                       descramble(nibbles2[3:0], keys[4:1])};
            wrong   = ~scrambled | {vectors[11:10] != 2'd2, vectors[7:6] != 2'd1, vectors[3:2] != 2'd0};
        end
    end

    wire [3:0]  ctl      = {vectors[9:8], vectors[5:4]};
    wire [23:0] bytes    = values ^ keys;
    wire [1:0]  exact_55 = {codes2[29:20] == GUARD_55, codes2[19:10] == GUARD_55};
    wire [1:0]  keyed_55 = data[2:1] & {bytes[23:16] == 8'h55, bytes[15:8] == 8'h55};

    always @(posedge clk) if (enable) begin
        facts[`FACT_MOSTLY_PLAIN]      <= majority(plain);
        facts[`FACT_MOSTLY_SCRAMBLED]  <= majority(scrambled);
        facts[`FACT_MOSTLY_DATA]       <= majority(data);
        facts[`FACT_GOOD_CONTROL]      <= wrong == 3'd0;
        facts[`FACT_KEY_WRONG]         <= majority(wrong);
        facts[`FACT_VIDEO_PREAMBLE]    <= ctl == CTL_VIDEO_PREAMBLE;
        facts[`FACT_ISLAND_PREAMBLE]   <= ctl == CTL_ISLAND_PREAMBLE;
        facts[`FACT_ALL_TERC4]         <= &terc4;
        facts[`FACT_VIDEO_GUARD +: 2]  <= {&data && bytes == 24'hAB55AB, codes2 == {GUARD_AB, GUARD_55, GUARD_AB}};
        facts[`FACT_ISLAND_GUARD +: 2] <= {terc4[0] && &keyed_55, terc4[0] && &exact_55};

        codes         <= codes2;
        classes       <= {plain, scrambled, data, terc4};
        wrong_control <= wrong;
        control       <= {ctl, vectors[1:0]};
        reads_55      <= {keyed_55, exact_55};
        nibbles       <= nibbles2;
        key_nibbles   <= {keys[19:16], keys[11:8], keys[3:0]};
    end
endmodule
