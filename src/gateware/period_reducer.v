// Aligned characters to the symbols of docs/hardware/period-stream.md, four a clock: the twin of src/tmds/reducer.c.
//
// Clock 1 looks the codes up, 2 makes the keys, 3 descrambles, 4 and 5 follow the period, 6 chooses the
// symbols and 7 to 9 follow the DC balance. The whole pipeline moves only with `enable`.
module period_reducer (
    input  wire         clk,
    input  wire         restart,
    input  wire         enable,
    input  wire [15:0]  control_order,
    input  wire [119:0] characters,

    // For each character, after two clocks and even during `restart`.
    output wire [3:0]   all_plain,
    output wire [3:0]   all_scrambled,
    output wire [3:0]   any_control,

    output wire         filled,   // `symbols` is taken when `enable` and this
    output wire [63:0]  symbols
);
    reg [8:0] stages;
    always @(posedge clk) begin
        if (restart) stages <= 9'd0;
        else if (enable) stages <= {stages[7:0], 1'b1};
    end
    assign filled = stages[8];

    function [1:0] key_place(input [1:0] vector_place);
        key_place = control_order[{1'b1, vector_place, 1'b0} +: 2];
    endfunction

    reg [7:0] key_places;
    always @(posedge clk) begin
        key_places <= {key_place(control_order[7:6]), key_place(control_order[5:4]),
                       key_place(control_order[3:2]), key_place(control_order[1:0])};
    end

    // A bit for each character.
    wire [3:0] reseed, mostly_plain, mostly_scrambled, mostly_data, key_wrong, terc4_ahead, dead;
    wire [3:0] plain_guard, plain_video_guard, keyed_video_guard;
    wire [3:0] in_control, in_data, scrambled, keyed, boundary;
    wire [3:0] sets_ctl, video_ctl, island_ctl, video_guard, island_guard, all_terc4;
    wire [3:0] in_island, first, early, balanced;
    reg  [3:0] died, symbol_first;

    wire [31:0] keys0, keys1, keys2;
    wire [63:0] unmarked;

    // The codes wait five clocks for the selectors.
    reg [119:0] waiting[0:3];
    reg [119:0] codes, symbol_codes;
    reg [1:0]   oldest = 2'd0;

    always @(posedge clk) if (enable) begin
        waiting[oldest] <= characters;
        codes           <= waiting[oldest];
        oldest          <= oldest + 2'd1;
        {symbol_codes, symbol_first, died} <= {codes, first, dead};
    end

    key_generator #(.CHANNEL(2'd0)) key0 (.clk(clk), .enable(enable), .reseed(reseed), .keys(keys0));
    key_generator #(.CHANNEL(2'd1)) key1 (.clk(clk), .enable(enable), .reseed(reseed), .keys(keys1));
    key_generator #(.CHANNEL(2'd2)) key2 (.clk(clk), .enable(enable), .reseed(reseed), .keys(keys2));

    genvar i;
    generate
        for (i = 0; i < 4; i = i + 1) begin : slot
            wire [11:0] classes, nibbles, key_nibbles;
            wire [5:0]  control;
            wire [3:0]  reads_55;
            wire [2:0]  is_plain, is_scrambled, wrong_control;
            wire [1:0]  video_guards, island_guards;

            character_decoder decoder (
                .clk(clk), .enable(enable), .vector_places(control_order[7:0]), .key_places(key_places),
                .character(characters[30*i +: 30]), .reseed(reseed[i]), .plain(is_plain), .scrambled(is_scrambled),
                .keys({keys2[8*i +: 8], keys1[8*i +: 8], keys0[8*i +: 8]}), .mostly_plain(mostly_plain[i]),
                .mostly_scrambled(mostly_scrambled[i]), .mostly_data(mostly_data[i]), .key_wrong(key_wrong[i]),
                .all_terc4(terc4_ahead[i]), .video_guard(video_guards), .island_guard(island_guards),
                .reads_55(reads_55), .classes(classes), .wrong_control(wrong_control), .control(control),
                .nibbles(nibbles), .key_nibbles(key_nibbles));

            symbol_selector selector (
                .clk(clk), .enable(enable), .mostly_plain(mostly_plain[i]), .mostly_scrambled(mostly_scrambled[i]),
                .video_guards(video_guards), .island_guards(island_guards), .reads_55(reads_55), .classes(classes),
                .wrong_control(wrong_control), .control(control), .nibbles(nibbles), .key_nibbles(key_nibbles),
                .in_control(in_control[i]), .in_data(in_data[i]), .scrambled(scrambled[i]), .keyed(keyed[i]),
                .sets_ctl(sets_ctl[i]), .video_ctl(video_ctl[i]), .island_ctl(island_ctl[i]),
                .video_guard(video_guard[i]), .island_guard(island_guard[i]), .all_terc4(all_terc4[i]),
                .in_island(in_island[i]), .early(early[i]), .codes(codes[30*i +: 30]),
                .symbol(unmarked[16*i +: 16]), .balanced(balanced[i]));

            assign {keyed_video_guard[i], plain_video_guard[i]} = video_guards;
            assign plain_guard[i]   = video_guards[0] || island_guards[0];
            assign all_plain[i]     = &is_plain;
            assign all_scrambled[i] = &is_scrambled;
            assign any_control[i]   = |(is_plain | is_scrambled);
        end
    endgenerate

    period_limit limit (
        .clk(clk), .enable(enable), .mostly_plain(mostly_plain), .mostly_scrambled(mostly_scrambled),
        .plain_video_guard(plain_video_guard), .keyed_video_guard(keyed_video_guard), .all_terc4(terc4_ahead),
        .dead(dead), .in_data(in_data[3]), .scrambled(scrambled[3]), .in_island(in_island[3]), .first(first));

    period_tracker period_states (
        .clk(clk), .restart(!stages[2]), .enable(enable), .mostly_plain(mostly_plain),
        .mostly_scrambled(mostly_scrambled), .mostly_data(mostly_data), .key_wrong(key_wrong),
        .plain_guard(plain_guard), .dead(dead), .in_control(in_control), .in_data(in_data), .scrambled(scrambled),
        .keyed(keyed), .boundary(boundary));

    island_tracker island_states (
        .clk(clk), .restart(!stages[3]), .enable(enable), .in_control(in_control), .in_data(in_data),
        .boundary(boundary), .died(died), .sets_ctl(sets_ctl), .video_ctl(video_ctl), .island_ctl(island_ctl),
        .video_guard(video_guard), .island_guard(island_guard), .all_terc4(all_terc4), .in_island(in_island),
        .first(first), .early(early));

    dc_balance balance (
        .clk(clk), .enable(enable), .symbols(unmarked), .codes0(symbol_codes[29:0]), .codes1(symbol_codes[59:30]),
        .codes2(symbol_codes[89:60]), .codes3(symbol_codes[119:90]), .first(symbol_first), .balanced(balanced),
        .marked(symbols));
endmodule
