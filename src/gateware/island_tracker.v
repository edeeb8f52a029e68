// Tells islands from video periods, a clock behind period_tracker. Each port has a bit for each character.
module island_tracker (
    input  wire       clk,
    input  wire       restart,
    input  wire       enable,
    input  wire [3:0] in_control,
    input  wire [3:0] in_data,
    input  wire [3:0] boundary,
    input  wire [3:0] died,
    input  wire [3:0] sets_ctl,
    input  wire [3:0] video_ctl,   // its CTL bits are the video preamble's
    input  wire [3:0] island_ctl,
    input  wire [3:0] video_guard,
    input  wire [3:0] island_guard,
    input  wire [3:0] all_terc4,

    output reg  [3:0] in_island,
    output reg  [3:0] first,       // of its period
    output reg  [3:0] early        // among the first two
);
    reg [2:0] carried;
    reg       video_preamble, island_preamble, hdmi_seen, island;
    reg [3:0] islands, begins;
    integer   i;

    always @* begin
        {video_preamble, island_preamble, hdmi_seen, island} = {carried, in_island[3]};
        for (i = 0; i < 4; i = i + 1) begin
            begins[i] = boundary[i] || (island && in_data[i] && video_guard[i] && !all_terc4[i]);
            if (boundary[i] && in_data[i]) begin
                island    = !video_guard[i] && (island_preamble || (island_guard[i] && hdmi_seen && !video_preamble));
                hdmi_seen = hdmi_seen || (video_guard[i] ? video_preamble : island_preamble && island_guard[i]);
            end else begin
                island    = island && in_data[i] && !(video_guard[i] && !all_terc4[i]);
                hdmi_seen = hdmi_seen && !died[i];
            end
            islands[i]      = island;
            video_preamble  = in_control[i] && (sets_ctl[i] ? video_ctl[i] : video_preamble);
            island_preamble = in_control[i] && (sets_ctl[i] ? island_ctl[i] : island_preamble);
        end
    end

    always @(posedge clk) begin
        if (restart) {carried, in_island} <= 7'd0;
        else if (enable) {carried, in_island} <= {video_preamble, island_preamble, hdmi_seen, islands};
        if (enable) {first, early} <= {begins, begins | {begins[2:0], first[3]}};
    end
endmodule
