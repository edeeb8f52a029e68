// Finds one lane's character boundaries, and delays the lane so that it lines up with the others.
//
// The landmark is the end of a run of plain control characters. Every control period has one on an
// unscrambled link, and the scrambler's reset gives one a field on a scrambled link. No other legal
// sequence has that many transitions, at any bit offset.
module lane_aligner (
    input  wire        clk,
    input  wire        enable,
    input  wire [39:0] bits,
    input  wire [3:0]  write_address,  // counts enabled clocks
    input  wire        hunting,        // once low, the lane is replayed from the latest landmark
    output reg         landmark,
    output reg  [39:0] codes           // three clocks after `hunting` falls: the run's last four characters
);
    localparam [3:0] LANDMARK_LATENCY = 4'd5;

    // A plain control code is two equal bits, seven transitions and one free bit.
    function [39:0] control_starts(input [47:0] window);
        reg [46:0] toggles;
        begin
            toggles = window[46:0] ^ window[47:1];
            control_starts = ~toggles[39:0] & toggles[40:1] & toggles[41:2] & toggles[42:3] & toggles[43:4]
                           & toggles[44:5] & toggles[45:6] & toggles[46:7];
        end
    endfunction

    // Two landmarks in one word happen only in noise, where any answer will do.
    function [5:0] index_of(input [39:0] one_hot);
        index_of = {|(one_hot & 40'hFF_0000_0000), |(one_hot & 40'h00_FFFF_0000), |(one_hot & 40'h00_FF00_FF00),
                    |(one_hot & 40'hF0_F0F0_F0F0), |(one_hot & 40'hCC_CCCC_CCCC), |(one_hot & 40'hAA_AAAA_AAAA)};
    endfunction

    reg [39:0] previous, newer, older, run_ends;
    reg [5:0]  landmark_offset;

    always @(posedge clk) if (enable) begin
        previous        <= bits;
        landmark        <= |run_ends;
        landmark_offset <= index_of(run_ends);
        if (hunting) begin
            newer    <= control_starts({bits[7:0], previous});
            older    <= newer;
            run_ends <= older & {newer[9:0], older[39:10]} & {newer[19:0], older[39:20]}
                      & {newer[29:0], older[39:30]} & ~newer;
        end else begin
            newer    <= 40'd0;
            older    <= 40'd0;
            run_ends <= 40'd0;
        end
    end

    reg [39:0] history[0:15];
    reg [39:0] earlier;
    reg [46:0] coarse;  // shifted by whole bytes
    reg [3:0]  read_address;
    reg [5:0]  offset;

    wire [39:0] later = history[read_address];
    wire [78:0] pair  = {later[38:0], earlier};

    always @(posedge clk) if (enable) begin
        history[write_address] <= bits;
        if (!hunting) begin
            read_address <= read_address + 4'd1;
        end else if (landmark) begin
            read_address <= write_address - LANDMARK_LATENCY;
            offset       <= landmark_offset;
        end
        earlier <= later;
        coarse  <= offset[5] ? pair[78:32] : offset[4] ? (offset[3] ? pair[70:24] : pair[62:16])
                                                       : (offset[3] ? pair[54:8] : pair[46:0]);
        codes   <= coarse[{3'd0, offset[2:0]} +: 40];
    end
endmodule
