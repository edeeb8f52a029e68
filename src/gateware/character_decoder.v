// Everything about one character that does not depend on the period, in three clocks. Whether the period is
// scrambled is not known yet, so guard bands are tested both with the key and without it.
module character_decoder (
    input  wire        clk,
    input  wire        enable,
    input  wire [7:0]  vector_places,  // of D0, D1 and the channel number's two bits in a scrambled vector
    input  wire [7:0]  key_places,     // n, where that same bit is XORed with LFSR bit 11 + n
    input  wire [29:0] character,

    output reg         reseed,         // after one clock

    // After two, a bit for each channel.
    output reg  [2:0]  plain,
    output reg  [2:0]  scrambled,
    input  wire [23:0] keys,

    // After three.
    output reg         mostly_plain,
    output reg         mostly_scrambled,
    output reg         mostly_data,
    output reg         key_wrong,
    output reg         all_terc4,
    output reg  [1:0]  video_guard,    // with the key, then without it
    output reg  [1:0]  island_guard,   // likewise
    output reg  [3:0]  reads_55,       // likewise, for channels 2 and 1
    output reg  [11:0] classes,        // three bits each: plain, scrambled, data, TERC4, from the top
    output reg  [2:0]  wrong_control,  // under rule 1 or 2, whichever may apply
    output reg  [5:0]  control,
    output reg  [11:0] nibbles,
    output reg  [11:0] key_nibbles
);
    function majority(input [2:0] votes);
        majority = (votes[0] & votes[1]) | (votes[0] & votes[2]) | (votes[1] & votes[2]);
    endfunction

    function [3:0] pick(input [3:0] bits, input [7:0] places);
        pick = {bits[places[7:6]], bits[places[5:4]], bits[places[3:2]], bits[places[1:0]]};
    endfunction

    // LFSR bits 11 to 14 are key bits 4 to 1.
    function [3:0] control_key(input [4:1] key);
        control_key = pick({key[1], key[2], key[3], key[4]}, key_places);
    endfunction

    // The tables answer too late in their clock for the LFSRs.
    function is_plain_code(input [8:0] code);
        is_plain_code = code == 9'h154 || code == 9'h0AB;
    endfunction

    wire [2:0]  is_plain, is_scrambled, is_data, is_terc4;
    wire [11:0] table_nibbles;
    wire [23:0] table_values;

    code_table channel[2:0] (.clk(clk), .enable(enable), .code(character), .plain(is_plain),
                             .scrambled(is_scrambled), .data(is_data), .terc4(is_terc4),
                             .nibble(table_nibbles), .value(table_values));

    reg [2:0]  data, terc4;
    reg [11:0] sorted;  // scrambled vectors are now {channel number, D1, D0}
    reg [23:0] values;

    always @(posedge clk) if (enable) begin
        reseed <= majority({is_plain_code(character[28:20]), is_plain_code(character[18:10]),
                            is_plain_code(character[8:0])});

        {plain, scrambled, data, terc4} <= {is_plain, is_scrambled, is_data, is_terc4};
        values <= table_values;
        sorted <= table_nibbles;
        if (is_scrambled[0]) sorted[3:0] <= pick(table_nibbles[3:0], vector_places);
        if (is_scrambled[1]) sorted[7:4] <= pick(table_nibbles[7:4], vector_places);
        if (is_scrambled[2]) sorted[11:8] <= pick(table_nibbles[11:8], vector_places);
    end

    reg [11:0] vectors;
    reg [2:0]  wrong;
    always @* begin
        vectors = sorted;
        wrong   = ~plain;
        if (majority(scrambled)) begin
            vectors = sorted ^ {control_key(keys[20:17]), control_key(keys[12:9]), control_key(keys[4:1])};
            wrong   = ~scrambled | {vectors[11:10] != 2'd2, vectors[7:6] != 2'd1, vectors[3:2] != 2'd0};
        end
    end

    // The bytes AB and 55 have one code each, so an unscrambled guard band is known by its values too.
    wire [23:0] bytes    = values ^ keys;
    wire [1:0]  exact_55 = data[2:1] & {values[23:16] == 8'h55, values[15:8] == 8'h55};
    wire [1:0]  keyed_55 = data[2:1] & {bytes[23:16] == 8'h55, bytes[15:8] == 8'h55};

    always @(posedge clk) if (enable) begin
        mostly_plain     <= majority(plain);
        mostly_scrambled <= majority(scrambled);
        mostly_data      <= majority(data);
        key_wrong        <= majority(wrong);
        all_terc4        <= &terc4;
        video_guard      <= {&data && bytes == 24'hAB55AB, &data && values == 24'hAB55AB};
        island_guard     <= {terc4[0] && &keyed_55, terc4[0] && &exact_55};
        reads_55         <= {keyed_55, exact_55};
        classes          <= {plain, scrambled, data, terc4};
        wrong_control    <= wrong;
        control          <= {vectors[9:8], vectors[5:4], vectors[1:0]};
        nibbles          <= sorted;
        key_nibbles      <= {keys[19:16], keys[11:8], keys[3:0]};
    end
endmodule
