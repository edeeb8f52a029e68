// Chooses one character's symbol, in step with the trackers. VIDEO's bits are left to dc_balance.
`include "period_stream.vh"

module symbol_selector (
    input  wire        clk,
    input  wire        enable,

    // From character_decoder.
    input  wire        mostly_plain,
    input  wire        mostly_scrambled,
    input  wire [1:0]  video_guards,
    input  wire [1:0]  island_guards,
    input  wire [3:0]  reads_55,
    input  wire [11:0] classes,
    input  wire [2:0]  wrong_control,
    input  wire [5:0]  control,
    input  wire [11:0] nibbles,
    input  wire [11:0] key_nibbles,

    // A clock later: from period_tracker, and for island_tracker.
    input  wire        in_control,
    input  wire        in_data,
    input  wire        scrambled,
    input  wire        keyed,
    output wire        sets_ctl,
    output reg         video_ctl,
    output reg         island_ctl,
    output wire        video_guard,
    output wire        island_guard,
    output reg         all_terc4,

    // After two.
    input  wire        in_island,
    input  wire        early,
    input  wire [29:0] codes,

    // After three.
    output reg  [15:0] symbol,
    output reg         balanced  // the period has to follow the DC balance rule
);
    localparam [3:0] CTL_VIDEO_PREAMBLE = 4'h1, CTL_ISLAND_PREAMBLE = 4'h5;

    reg        rule_1, rule_2, good_control;
    reg [1:0]  held_video, held_island;
    reg [3:0]  held_55;
    reg [2:0]  plain, scrambled_control, data, terc4, held_wrong;
    reg [5:0]  held_control;
    reg [11:0] held_nibbles, held_keys;

    always @(posedge clk) if (enable) begin
        {plain, scrambled_control, data, terc4} <= classes;
        {rule_1, rule_2}                        <= {mostly_plain, mostly_scrambled};
        {held_video, held_island, held_55}      <= {video_guards, island_guards, reads_55};
        {held_wrong, held_control}              <= {wrong_control, control};
        {held_nibbles, held_keys}               <= {nibbles, key_nibbles};
        good_control <= wrong_control == 3'd0;
        video_ctl    <= control[5:2] == CTL_VIDEO_PREAMBLE;
        island_ctl   <= control[5:2] == CTL_ISLAND_PREAMBLE;
        all_terc4    <= &classes[2:0];
    end

    assign sets_ctl     = keyed && good_control;
    assign video_guard  = held_video[scrambled];
    assign island_guard = held_island[scrambled];

    wire [11:0] clear       = scrambled ? held_nibbles ^ held_keys : held_nibbles;
    wire [2:0]  fits_island = terc4 | {scrambled ? held_55[3:2] : held_55[1:0], 1'b0};

    // A character is `good` unless a channel is wrong. In a data period, `good` is what an island would have.
    reg [15:0] good;
    reg [2:0]  wrong_outside_island, wrong_in_island;
    reg        keyed_control, was_data, was_video_guard, was_scrambled;

    always @(posedge clk) if (enable) begin
        if (in_control && keyed) good <= {`TOKEN_CONTROL, 5'd0, rule_2, held_control};
        else if (!in_data) good <= {`TOKEN_UNKNOWN, 11'd0, scrambled};
        else if (all_terc4) good <= {island_guard ? `TOKEN_ISLAND_OR_GUARD : `TOKEN_ISLAND, clear};
        else good <= {`TOKEN_ISLAND_GUARD, 8'd0, clear[3:0]};

        if (!in_control) wrong_outside_island <= ~data;
        else if (rule_1 || (rule_2 && keyed)) wrong_outside_island <= held_wrong;
        else wrong_outside_island <= scrambled ? ~scrambled_control : ~plain;

        wrong_in_island <= island_guard ? 3'd0 : &fits_island ? ~terc4 : ~fits_island;
        {keyed_control, was_data, was_video_guard, was_scrambled} <= {in_control && keyed, in_data, video_guard,
                                                                      scrambled};
    end

    wire [2:0] wrong    = in_island ? wrong_in_island : wrong_outside_island;
    wire [3:0] bad_kind = keyed_control ? `TOKEN_BAD_CONTROL : !was_data ? `TOKEN_BAD_UNKNOWN
                        : in_island ? `TOKEN_BAD_ISLAND : `TOKEN_BAD_VIDEO;

    always @(posedge clk) if (enable) begin
        if (wrong[0]) symbol <= {bad_kind, 2'd0, codes[9:0]};
        else if (wrong[1]) symbol <= {bad_kind, 2'd1, codes[19:10]};
        else if (wrong[2]) symbol <= {bad_kind, 2'd2, codes[29:20]};
        else if (in_island || !was_data) symbol <= good;
        else symbol <= {was_video_guard && early ? `TOKEN_VIDEO_GUARD : `TOKEN_VIDEO, 12'd0};
        balanced <= !was_scrambled;
    end
endmodule
