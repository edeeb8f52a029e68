// Aligned characters to the symbols of docs/hardware/period-stream.md, four a clock: the twin of src/tmds/reducer.c.
//
// Clock 1 looks the codes up, 2 makes the keys, 3 descrambles, 4 follows the period, 5 chooses the symbols
// and 6 to 8 follow the DC balance. The whole pipeline moves only with `enable`.
`include "period_stream.vh"

module period_reducer (
    input  wire         clk,
    input  wire         restart,
    input  wire         enable,
    input  wire [15:0]  control_order,
    input  wire [119:0] characters,

    // For each character, after one clock and even during `restart`.
    output wire [3:0]   all_plain,
    output wire [3:0]   all_scrambled,
    output wire [3:0]   any_control,

    output wire         filled,   // `symbols` is taken when `enable` and this
    output wire [63:0]  symbols
);
    reg [7:0] stages;
    always @(posedge clk) begin
        if (restart) stages <= 8'd0;
        else if (enable) stages <= {stages[6:0], 1'b1};
    end
    assign filled = stages[7];

    wire [3:0]               reseed, first, balanced;
    wire [31:0]              keys0, keys1, keys2;
    wire [4*`FACT_BITS-1:0]  facts;
    wire [4*`PLACE_BITS-1:0] places;
    wire [63:0]              unmarked;

    key_generator #(.CHANNEL(2'd0)) key0 (.clk(clk), .enable(enable), .reseed(reseed), .keys(keys0));
    key_generator #(.CHANNEL(2'd1)) key1 (.clk(clk), .enable(enable), .reseed(reseed), .keys(keys1));
    key_generator #(.CHANNEL(2'd2)) key2 (.clk(clk), .enable(enable), .reseed(reseed), .keys(keys2));

    genvar i;
    generate
        for (i = 0; i < 4; i = i + 1) begin : slot
            wire [`FACT_BITS-1:0] own_facts;
            wire [29:0] codes, symbol_codes;
            wire [11:0] classes, nibbles, key_nibbles;
            wire [5:0]  control;
            wire [3:0]  reads_55;
            wire [2:0]  is_plain, is_scrambled, wrong_control;

            character_decoder decoder (
                .clk(clk), .enable(enable), .control_order(control_order), .character(characters[30*i +: 30]),
                .is_plain(is_plain), .is_scrambled(is_scrambled), .reseed(reseed[i]),
                .keys({keys2[8*i +: 8], keys1[8*i +: 8], keys0[8*i +: 8]}),
                .facts(own_facts), .codes(codes), .classes(classes), .wrong_control(wrong_control),
                .control(control), .reads_55(reads_55), .nibbles(nibbles), .key_nibbles(key_nibbles));

            symbol_selector selector (
                .clk(clk), .enable(enable), .guards(own_facts[`FACT_VIDEO_GUARD +: 4]), .codes(codes),
                .classes(classes), .wrong_control(wrong_control), .control(control), .reads_55(reads_55),
                .nibbles(nibbles), .key_nibbles(key_nibbles), .place(places[`PLACE_BITS*i +: `PLACE_BITS]),
                .symbol(unmarked[16*i +: 16]), .symbol_codes(symbol_codes), .first(first[i]),
                .balanced(balanced[i]));

            assign facts[`FACT_BITS*i +: `FACT_BITS] = own_facts;
            assign all_plain[i]     = &is_plain;
            assign all_scrambled[i] = &is_scrambled;
            assign any_control[i]   = |(is_plain | is_scrambled);
        end
    endgenerate

    period_tracker tracker (.clk(clk), .restart(!stages[2]), .enable(enable), .facts(facts), .places(places));

    dc_balance balance (.clk(clk), .enable(enable), .symbols(unmarked), .codes0(slot[0].symbol_codes),
                        .codes1(slot[1].symbol_codes), .codes2(slot[2].symbol_codes),
                        .codes3(slot[3].symbol_codes), .first(first), .balanced(balanced), .marked(symbols));
endmodule
