// The analyzer on a Digilent Nexys Video: docs/hardware/nexys-video.md.
module nexys_video (
    input  wire       oscillator,
    output wire [7:0] led,

    input  wire       tmds_clock_p,
    input  wire       tmds_clock_n,
    input  wire [2:0] tmds_p,
    input  wire [2:0] tmds_n,
    output wire       tmds_buffer_enable,
    output wire       hot_plug,
    input  wire       ddc_scl,
    inout  wire       ddc_sda,
    output wire       cec,

    input  wire       ft_clkout,
    input  wire       ft_rxf_n,
    input  wire       ft_txe_n,
    inout  wire [7:0] ft_data,
    output wire       ft_oe_n,
    output wire       ft_rd_n,
    output wire       ft_wr_n,
    output wire       ft_siwu_n
);
    localparam CLOCK_HZ    = 25_000_000;  // four characters a clock keep up with any clock that is followed
    localparam MAX_RATE_HZ = 93_000_000;  // 720p60 at 30 bits a pixel

    wire [119:0] lanes;
    wire [23:0]  bits, scout_bits;
    wire [15:0]  drp_write_data, drp_read_data;
    wire [14:0]  taps, scout_taps;
    wire [7:0]   ft_data_out, ft_data_float;
    wire [6:0]   drp_address;
    wire [2:0]   eyes_found;
    wire         clk, ft_clk, eighth_clk, word_clk;
    wire         ft_pll_reset, ft_pll_locked, ft_pll_ready, delays_reset, delays_calibrated, delays_ready;
    wire         tmds_pll_reset, tmds_pll_locked, tmds_pll_ready, drp_enable, drp_write, drp_ready;
    wire         clock_too_fast, samplers_reset, lanes_valid, sda_low, quarter_clock, locked;

    primitives primitives (
        .oscillator(oscillator), .clk(clk), .delays_reset(delays_reset), .delays_calibrated(delays_calibrated),
        .ft_clkout(ft_clkout), .ft_pll_reset(ft_pll_reset), .ft_pll_locked(ft_pll_locked), .ft_clk(ft_clk),
        .tmds_clock_p(tmds_clock_p), .tmds_clock_n(tmds_clock_n), .eighth_clk(eighth_clk),
        .tmds_pll_reset(tmds_pll_reset), .tmds_pll_locked(tmds_pll_locked), .drp_enable(drp_enable),
        .drp_write(drp_write), .drp_address(drp_address), .drp_write_data(drp_write_data),
        .drp_read_data(drp_read_data), .drp_ready(drp_ready), .word_clk_stop(!tmds_pll_ready),
        .word_clk(word_clk), .tmds_p(tmds_p), .tmds_n(tmds_n), .samplers_reset(samplers_reset), .taps(taps),
        .scout_taps(scout_taps), .bits(bits), .scout_bits(scout_bits));

    lock_keeper #(.CLOCK_HZ(CLOCK_HZ)) ft_keeper (
        .clk(clk), .hold(1'b0), .locked(ft_pll_locked), .reset(ft_pll_reset), .ready(ft_pll_ready));

    lock_keeper #(.CLOCK_HZ(CLOCK_HZ)) delays_keeper (
        .clk(clk), .hold(1'b0), .locked(delays_calibrated), .reset(delays_reset), .ready(delays_ready));

    // At a ratio of 1/40 the TMDS clock may be in range, but the lanes are four times too fast.
    clock_follower #(.CLOCK_HZ(CLOCK_HZ)) follower (
        .eighth_clk(eighth_clk), .clk(clk), .enable(delays_ready && !quarter_clock), .too_fast(clock_too_fast),
        .pll_reset(tmds_pll_reset), .pll_locked(tmds_pll_locked), .ready(tmds_pll_ready),
        .drp_enable(drp_enable), .drp_write(drp_write), .drp_address(drp_address),
        .drp_write_data(drp_write_data), .drp_read_data(drp_read_data), .drp_ready(drp_ready));

    lane_receiver receiver (
        .word_clk(word_clk), .word_clk_good(tmds_pll_ready && tmds_pll_locked), .samplers_reset(samplers_reset),
        .taps(taps), .scout_taps(scout_taps), .bits(bits), .scout_bits(scout_bits), .eyes_found(eyes_found),
        .clk(clk), .valid(lanes_valid), .lanes(lanes));

    // The board cannot sense the source's +5 V.
    hdmicts_analyzer #(.REFERENCE_HZ(CLOCK_HZ), .MAX_RATE_HZ(MAX_RATE_HZ)) core (
        .rx_clk(clk), .rx_valid(lanes_valid), .rx_lane0(lanes[39:0]), .rx_lane1(lanes[79:40]),
        .rx_lane2(lanes[119:80]), .ref_clk(clk), .five_volts(1'b1), .ddc_scl(ddc_scl), .ddc_sda(ddc_sda),
        .ddc_sda_low(sda_low), .hot_plug(hot_plug), .quarter_clock(quarter_clock), .locked(locked),
        .ft_clk(ft_clk), .ft_clk_good(ft_pll_ready && ft_pll_locked), .ft_rxf_n(ft_rxf_n), .ft_txe_n(ft_txe_n),
        .ft_data_in(ft_data), .ft_oe_n(ft_oe_n), .ft_rd_n(ft_rd_n), .ft_wr_n(ft_wr_n),
        .ft_data_out(ft_data_out), .ft_data_float(ft_data_float));

    genvar i;
    generate
        for (i = 0; i < 8; i = i + 1) begin : pad
            assign ft_data[i] = ft_data_float[i] ? 1'bz : ft_data_out[i];
        end
    endgenerate

    assign ddc_sda            = sda_low ? 1'b0 : 1'bz;
    assign cec                = 1'bz;  // as an unused pin it would be pulled down
    assign tmds_buffer_enable = 1'b1;
    assign ft_siwu_n          = 1'b1;
    assign led = {clock_too_fast || quarter_clock, locked, eyes_found, tmds_pll_ready, hot_plug, ft_pll_ready};
endmodule
