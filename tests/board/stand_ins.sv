// Shells for the 7-series primitives, with the ports that the board connects. What they do is in cells.c.
//
// No serial bit or fast clock travels on these wires. Each output is a bit of `harness.outputs`, and the
// inputs are reported when `harness.probe` changes, from which cells.c learns how the cells are wired.
import "DPI-C" function int cell_new(input string primitive_name, input int setting);
import "DPI-C" function void cell_report(input int id, input int inputs, input bit control);
import "DPI-C" function void cell_set_taps(input int id, input int taps);
import "DPI-C" function int cell_deserialise(input int id, input bit reset);
import "DPI-C" function void cell_set_dividers(input int id, input int feedback, input int out0, input int out1);
import "DPI-C" function int cell_access(input int id, input bit write, input int address, input int data);

module IBUFDS (input I, IB, output O);
    assign O = I && !IB;
endmodule

module IBUFDS_DIFF_OUT (input I, IB, output O, OB);
    assign O  = I && !IB;
    assign OB = !O;
endmodule

module stand_in #(parameter string NAME = "", parameter int SETTING = 0) (
    input [3:0] inputs, input control, output int id, output out
);
    initial id = cell_new(NAME, SETTING);
    always @(edge harness.probe or edge control) cell_report(id, 32'(inputs), control);
    assign out = harness.outputs[id[5:0]];
endmodule

module BUFG (input I, output O);
    stand_in #("BUFG") shell (.inputs(4'(I)), .control(1'b1), .id(), .out(O));
endmodule

module BUFIO (input I, output O);
    stand_in #("BUFIO") shell (.inputs(4'(I)), .control(1'b1), .id(), .out(O));
endmodule

module BUFGCTRL (input I0, I1, S0, S1, CE0, CE1, IGNORE0, IGNORE1, output O);
    stand_in #("BUFGCTRL") shell (.inputs(4'(I0)), .control(S0 && CE0 && !(S1 && CE1)), .id(), .out(O));
endmodule

module BUFR #(parameter [7:0] BUFR_DIVIDE = "1", parameter SIM_DEVICE = "") (input I, CE, CLR, output O);
    stand_in #("BUFR", int'(BUFR_DIVIDE[3:0])) shell (.inputs(4'(I)), .control(CE && !CLR), .id(), .out(O));
endmodule

module IDELAYCTRL (input REFCLK, RST, output RDY);
    stand_in #("IDELAYCTRL") shell (.inputs(4'(REFCLK)), .control(!RST), .id(), .out(RDY));
endmodule

module IDELAYE2 #(
    parameter string IDELAY_TYPE = "FIXED", DELAY_SRC = "IDATAIN", HIGH_PERFORMANCE_MODE = "FALSE",
    parameter real REFCLK_FREQUENCY = 200.0
) (
    input IDATAIN, DATAIN, C, LD, CE, INC, CINVCTRL, LDPIPEEN, REGRST, input [4:0] CNTVALUEIN, output DATAOUT
);
    int       id;
    reg [4:0] taps = 0;

    stand_in #("IDELAYE2") shell (.inputs(4'(DELAY_SRC == "IDATAIN" ? IDATAIN : DATAIN)), .control(1'b1), .id(id),
                                  .out(DATAOUT));

    always @(posedge C) if (IDELAY_TYPE == "VAR_LOAD" && LD && taps != CNTVALUEIN) begin
        taps <= CNTVALUEIN;
        cell_set_taps(id, 32'(CNTVALUEIN));
    end
endmodule

// Q1 is the latest bit, and a word takes two clocks to come out.
module ISERDESE2 #(
    parameter string INTERFACE_TYPE = "MEMORY", DATA_RATE = "DDR", IOBDELAY = "NONE", parameter int DATA_WIDTH = 4
) (
    input  D, DDLY, CLK, CLKB, CLKDIV, RST, CE1, CE2, BITSLIP, CLKDIVP, DYNCLKDIVSEL, DYNCLKSEL, OCLK, OCLKB, OFB,
    input  SHIFTIN1, SHIFTIN2,
    output Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q8
);
    int       id;
    reg [7:0] word, q;

    initial if (INTERFACE_TYPE != "NETWORKING" || DATA_RATE != "DDR" || DATA_WIDTH != 8) $fatal(1, "not modelled");

    stand_in #("ISERDESE2") shell (.inputs({CLKDIV, CLKB, CLK, IOBDELAY == "IFD" || IOBDELAY == "BOTH" ? DDLY : D}),
                                   .control(CE1 && CE2 && !BITSLIP), .id(id), .out());

    always @(posedge CLKDIV) {q, word} <= {word, 8'(cell_deserialise(id, RST))};
    assign {Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q8} = q;
endmodule

module mmcm_stand_in #(parameter real FEEDBACK = 5.0, OUT0 = 1.0, parameter int OUT1 = 1) (
    input in, feedback_in, reset, output int id, output locked, feedback_out, out0, out1
);
    stand_in #("MMCME2") shell (.inputs({2'd0, feedback_in, in}), .control(!reset), .id(id), .out(locked));

    always @(posedge harness.probe) cell_set_dividers(id, int'(FEEDBACK), int'(OUT0), OUT1);
    assign {out1, out0, feedback_out} = harness.outputs[id[5:0] + 6'd1 +: 3];
endmodule

module MMCME2_BASE #(
    parameter real CLKIN1_PERIOD = 0.0, CLKFBOUT_MULT_F = 5.0, CLKOUT0_DIVIDE_F = 1.0, parameter int CLKOUT1_DIVIDE = 1
) (
    input CLKIN1, CLKFBIN, RST, PWRDWN, output CLKFBOUT, CLKOUT0, CLKOUT1, LOCKED
);
    mmcm_stand_in #(CLKFBOUT_MULT_F, CLKOUT0_DIVIDE_F, CLKOUT1_DIVIDE) mmcm (
        CLKIN1, CLKFBIN, RST || PWRDWN, , LOCKED, CLKFBOUT, CLKOUT0, CLKOUT1);
endmodule

module MMCME2_ADV #(parameter real CLKIN1_PERIOD = 0.0, CLKFBOUT_MULT_F = 5.0, CLKOUT0_DIVIDE_F = 1.0) (
    input  CLKIN1, CLKIN2, CLKINSEL, CLKFBIN, RST, PWRDWN, DCLK, DEN, DWE, PSCLK, PSEN, PSINCDEC,
    input  [6:0] DADDR, input [15:0] DI,
    output [15:0] DO, output CLKFBOUT, CLKOUT0, LOCKED, DRDY
);
    int        id;
    reg [3:0]  busy = 0;
    reg [15:0] answer;

    mmcm_stand_in #(CLKFBOUT_MULT_F, CLKOUT0_DIVIDE_F) mmcm (
        CLKINSEL ? CLKIN1 : CLKIN2, CLKFBIN, RST || PWRDWN, id, LOCKED, CLKFBOUT, CLKOUT0, );

    always @(posedge DCLK) begin
        busy <= {busy[2:0], DEN};
        if (DEN && busy != 0) $fatal(1, "DEN came before the last access had its DRDY");
        if (DEN) answer <= 16'(cell_access(id, DWE, 32'(DADDR), 32'(DI)));
    end

    assign DRDY = busy[3];
    assign DO   = DRDY ? answer : 16'hA5A5;
endmodule
