// Every vendor primitive that the board uses, and no logic.
module primitives (
    input  wire        oscillator,         // 100 MHz
    output wire        clk,                // 25 MHz, which starts clean and never stops
    input  wire        delays_reset,
    output wire        delays_calibrated,

    input  wire        ft_clkout,
    input  wire        ft_pll_reset,
    output wire        ft_pll_locked,
    output wire        ft_clk,             // in phase with CLKOUT at its pin; still without lock

    input  wire        tmds_clock_p,
    input  wire        tmds_clock_n,
    output wire        eighth_clk,         // of the TMDS clock
    input  wire        tmds_pll_reset,
    output wire        tmds_pll_locked,
    input  wire        drp_enable,         // that MMCM's registers, on `clk`
    input  wire        drp_write,
    input  wire [6:0]  drp_address,
    input  wire [15:0] drp_write_data,
    output wire [15:0] drp_read_data,
    output wire        drp_ready,
    input  wire        word_clk_stop,
    output wire        word_clk,           // one for every eight bits

    input  wire [2:0]  tmds_p,
    input  wire [2:0]  tmds_n,
    input  wire        samplers_reset,     // this and the rest are on `word_clk`, with lane 0 lowest
    input  wire [14:0] taps,               // five bits a lane: its delay, in steps of 78 ps
    input  wire [14:0] scout_taps,
    output wire [23:0] bits,               // eight a lane, the earliest lowest
    output wire [23:0] scout_bits
);
    // An unlocked MMCM's output could corrupt block RAM, so it is gated. Unlike CE, S may change at any time.
    // The oscillator shares its region's one MMCM with the TMDS clock, and reaches another through a BUFG.

    wire oscillator_global, system_feedback, system_locked, system_out, delay_out, delay_clk;

    BUFG oscillator_buffer (.I(oscillator), .O(oscillator_global));
    MMCME2_BASE #(.CLKIN1_PERIOD(10.0), .CLKFBOUT_MULT_F(10.0), .CLKOUT0_DIVIDE_F(40.0), .CLKOUT1_DIVIDE(5))
        system_pll (.CLKIN1(oscillator_global), .CLKFBOUT(system_feedback), .CLKFBIN(system_feedback),
                    .CLKOUT0(system_out), .CLKOUT1(delay_out), .RST(1'b0), .PWRDWN(1'b0), .LOCKED(system_locked));
    BUFGCTRL system_gate (.I0(system_out), .S0(system_locked), .CE0(1'b1), .IGNORE0(1'b0),
                          .I1(1'b1), .S1(1'b0), .CE1(1'b0), .IGNORE1(1'b1), .O(clk));
    BUFG delay_buffer (.I(delay_out), .O(delay_clk));
    IDELAYCTRL delay_control (.REFCLK(delay_clk), .RST(delays_reset), .RDY(delays_calibrated));

    wire ft_feedback_out, ft_feedback, ft_out, unused_ft_out;

    MMCME2_BASE #(.CLKIN1_PERIOD(16.667), .CLKFBOUT_MULT_F(16.0), .CLKOUT0_DIVIDE_F(16.0), .CLKOUT1_DIVIDE(16))
        ft_pll (.CLKIN1(ft_clkout), .CLKFBOUT(ft_feedback_out), .CLKFBIN(ft_feedback), .CLKOUT0(ft_out),
                .CLKOUT1(unused_ft_out), .RST(ft_pll_reset), .PWRDWN(1'b0), .LOCKED(ft_pll_locked));
    BUFG ft_feedback_buffer (.I(ft_feedback_out), .O(ft_feedback));
    BUFGCTRL ft_gate (.I0(ft_out), .S0(ft_pll_locked), .CE0(1'b1), .IGNORE0(1'b0),
                      .I1(1'b1), .S1(1'b0), .CE1(1'b0), .IGNORE1(1'b1), .O(ft_clk));

    // The parameters give the fastest case, for timing analysis. mmcm_tuner sets the ones that run.

    wire tmds_clock, tmds_feedback, bit_out, bit_clk;

    IBUFDS clock_input (.I(tmds_clock_p), .IB(tmds_clock_n), .O(tmds_clock));
    BUFR #(.BUFR_DIVIDE("8"), .SIM_DEVICE("7SERIES"))
        eighth_divider (.I(tmds_clock), .CE(1'b1), .CLR(1'b0), .O(eighth_clk));
    MMCME2_ADV #(.CLKIN1_PERIOD(10.526), .CLKFBOUT_MULT_F(10.0), .CLKOUT0_DIVIDE_F(2.0))
        tmds_pll (.CLKIN1(tmds_clock), .CLKIN2(1'b0), .CLKINSEL(1'b1), .CLKFBOUT(tmds_feedback),
                  .CLKFBIN(tmds_feedback), .CLKOUT0(bit_out), .RST(tmds_pll_reset), .PWRDWN(1'b0),
                  .LOCKED(tmds_pll_locked), .DCLK(clk), .DEN(drp_enable), .DWE(drp_write), .DADDR(drp_address),
                  .DI(drp_write_data), .DO(drp_read_data), .DRDY(drp_ready), .PSCLK(1'b0), .PSEN(1'b0),
                  .PSINCDEC(1'b0));
    BUFIO bit_buffer (.I(bit_out), .O(bit_clk));
    BUFR #(.BUFR_DIVIDE("4"), .SIM_DEVICE("7SERIES"))
        word_divider (.I(bit_out), .CE(1'b1), .CLR(word_clk_stop), .O(word_clk));

    // Each pin of a pair has a delay and a deserialiser. Samplers 0 to 2 are on the positive pins, and the
    // scouts are on the negative ones, where the bits are inverted.

    wire [5:0]  received, delayed;
    wire [29:0] all_taps = {scout_taps, taps};
    wire [47:0] q;

    assign {scout_bits, bits} = {~q[47:24], q[23:0]};

    genvar i;
    generate
        for (i = 0; i < 3; i = i + 1) begin : lane
            IBUFDS_DIFF_OUT pair (.I(tmds_p[i]), .IB(tmds_n[i]), .O(received[i]), .OB(received[3 + i]));
        end

        for (i = 0; i < 6; i = i + 1) begin : sampler
            IDELAYE2 #(.IDELAY_TYPE("VAR_LOAD"), .DELAY_SRC("IDATAIN"), .REFCLK_FREQUENCY(200.0),
                       .HIGH_PERFORMANCE_MODE("TRUE"))
                delay (.IDATAIN(received[i]), .DATAOUT(delayed[i]), .C(word_clk), .LD(1'b1),
                       .CNTVALUEIN(all_taps[5 * i +: 5]), .CE(1'b0), .INC(1'b0), .CINVCTRL(1'b0), .DATAIN(1'b0),
                       .LDPIPEEN(1'b0), .REGRST(1'b0));

            ISERDESE2 #(.INTERFACE_TYPE("NETWORKING"), .DATA_RATE("DDR"), .DATA_WIDTH(8), .IOBDELAY("IFD"))
                deserialiser (.DDLY(delayed[i]), .CLK(bit_clk), .CLKB(!bit_clk), .CLKDIV(word_clk),
                              .RST(samplers_reset), .CE1(1'b1), .CE2(1'b1), .Q8(q[8 * i]), .Q7(q[8 * i + 1]),
                              .Q6(q[8 * i + 2]), .Q5(q[8 * i + 3]), .Q4(q[8 * i + 4]), .Q3(q[8 * i + 5]),
                              .Q2(q[8 * i + 6]), .Q1(q[8 * i + 7]), .BITSLIP(1'b0), .D(1'b0), .CLKDIVP(1'b0),
                              .DYNCLKDIVSEL(1'b0), .DYNCLKSEL(1'b0), .OCLK(1'b0), .OCLKB(1'b0), .OFB(1'b0),
                              .SHIFTIN1(1'b0), .SHIFTIN2(1'b0));
        end
    endgenerate
endmodule
