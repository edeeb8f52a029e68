// Chooses one character's symbol, once period_tracker has placed it. VIDEO's bits are left to dc_balance.
`include "period_stream.vh"

module symbol_selector (
    input  wire        clk,
    input  wire        enable,

    // From character_decoder, one clock ahead of `place`.
    input  wire [3:0]  guards,  // its two guard band facts
    input  wire [29:0] codes,
    input  wire [11:0] classes,
    input  wire [2:0]  wrong_control,
    input  wire [5:0]  control,
    input  wire [3:0]  reads_55,
    input  wire [11:0] nibbles,
    input  wire [11:0] key_nibbles,
    input  wire [`PLACE_BITS-1:0] place,

    // One clock after `place`.
    output reg  [15:0] symbol,
    output reg  [29:0] symbol_codes,
    output reg         first,    // of its period
    output reg         balanced  // the period has to follow the DC balance rule
);
    reg [3:0]  held_guards, held_55;
    reg [29:0] held_codes;
    reg [2:0]  plain, scrambled_control, data, terc4, held_wrong;
    reg [5:0]  held_control;
    reg [11:0] held_nibbles, held_keys;

    wire        scrambled    = place[`PLACE_SCRAMBLED];
    wire        keyed        = place[`PLACE_KEYED];
    wire        video_guard  = scrambled ? held_guards[1] : held_guards[0];
    wire        island_guard = scrambled ? held_guards[3] : held_guards[2];
    wire [11:0] clear        = scrambled ? held_nibbles ^ held_keys : held_nibbles;
    wire [2:0]  fits_island  = terc4 | {scrambled ? held_55[3:2] : held_55[1:0], 1'b0};

    // A character is `good` unless a channel is `wrong`.
    reg [15:0] good;
    reg [3:0]  bad_kind;
    reg [2:0]  wrong;

    always @* begin
        good     = {`TOKEN_UNKNOWN, 11'd0, scrambled};
        bad_kind = `TOKEN_BAD_UNKNOWN;
        wrong    = ~data;
        if (place[`PLACE_RULE] == `RULE_BROKEN_CONTROL) begin
            if (keyed || !scrambled) bad_kind = `TOKEN_BAD_CONTROL;
            wrong = scrambled ? ~scrambled_control : ~plain;
        end else if (place[`PLACE_PERIOD] == `PERIOD_CONTROL) begin
            wrong = ~scrambled_control;
            if (keyed) begin
                good     = {`TOKEN_CONTROL, 5'd0, place[`PLACE_RULE] == `RULE_SCRAMBLED_CONTROL, held_control};
                bad_kind = `TOKEN_BAD_CONTROL;
                wrong    = held_wrong;
            end
        end else if (place[`PLACE_PERIOD] == `PERIOD_VIDEO) begin
            good     = {video_guard && place[`PLACE_EARLY] ? `TOKEN_VIDEO_GUARD : `TOKEN_VIDEO, 12'd0};
            bad_kind = `TOKEN_BAD_VIDEO;
        end else if (place[`PLACE_PERIOD] == `PERIOD_ISLAND) begin
            good     = &terc4 ? {island_guard ? `TOKEN_ISLAND_OR_GUARD : `TOKEN_ISLAND, clear}
                              : {`TOKEN_ISLAND_GUARD, 8'd0, clear[3:0]};
            bad_kind = `TOKEN_BAD_ISLAND;
            wrong    = island_guard ? 3'd0 : &fits_island ? ~terc4 : ~fits_island;
        end
    end

    always @(posedge clk) if (enable) begin
        held_guards  <= guards;
        held_codes   <= codes;
        {plain, scrambled_control, data, terc4} <= classes;
        held_wrong   <= wrong_control;
        held_control <= control;
        held_55      <= reads_55;
        held_nibbles <= nibbles;
        held_keys    <= key_nibbles;

        if (wrong[0]) symbol <= {bad_kind, 2'd0, held_codes[9:0]};
        else if (wrong[1]) symbol <= {bad_kind, 2'd1, held_codes[19:10]};
        else if (wrong[2]) symbol <= {bad_kind, 2'd2, held_codes[29:20]};
        else symbol <= good;
        symbol_codes <= held_codes;
        first        <= place[`PLACE_FIRST];
        balanced     <= !scrambled;
    end
endmodule
