// The receive path: three lanes of unaligned bits to rows of period stream tokens.
`include "period_stream.vh"

module receiver (
    input  wire         clk,
    input  wire         valid,
    input  wire [39:0]  lane0,
    input  wire [39:0]  lane1,
    input  wire [39:0]  lane2,
    input  wire         starved,        // words have stopped coming, or had while this clock stood still
    input  wire         run,
    input  wire [15:0]  control_order,

    output reg          enable = 1'b0,  // a word came in; `characters` is taken when this and `locked`
    output wire         locked,
    output reg          losses = 1'b0,  // toggles at each loss of lock
    output wire         scrambling,
    output wire [119:0] characters,
    output wire         clean_end,      // a control period has just ended
    output wire [63:0]  row,
    output wire         row_valid
);
    reg [39:0] bits0, bits1, bits2;
    reg        unlock = 1'b1, was_locked = 1'b0;
    wire       lost;

    always @(posedge clk) begin
        enable     <= valid;
        bits0      <= lane0;
        bits1      <= lane1;
        bits2      <= lane2;
        unlock     <= starved || lost;
        was_locked <= locked;
        if (was_locked && !locked) losses <= !losses;
    end

    wire [3:0]  all_plain, all_scrambled, any_control;
    wire [63:0] symbols;
    wire        filled;

    link_aligner aligner (.clk(clk), .restart(unlock), .enable(enable), .lane0(bits0), .lane1(bits1),
                          .lane2(bits2), .locked(locked), .characters(characters));

    period_reducer reducer (.clk(clk), .restart(!run || !locked), .enable(enable),
                            .control_order(control_order), .characters(characters), .all_plain(all_plain),
                            .all_scrambled(all_scrambled), .any_control(any_control), .filled(filled),
                            .symbols(symbols));

    lock_monitor monitor (.clk(clk), .locked(locked), .enable(enable), .all_plain(all_plain),
                          .all_scrambled(all_scrambled), .any_control(any_control), .clean_end(clean_end),
                          .lost(lost), .scrambling(scrambling));

    // The mark's own padding completes its row, and two more words push it through the packer.
    reg        mark_due, offering = 1'b0;
    reg [2:0]  marking = 3'd0;
    reg [63:0] offered;

    wire [63:0] filler = {{3{`REPEAT_NONE}}, marking[0] ? `MARK_LOCK_LOST : `REPEAT_NONE};

    always @(posedge clk) begin
        mark_due <= !run || locked;
        marking  <= run ? {marking[1:0], mark_due && !locked} : 3'd0;
        offering <= run && (marking != 3'd0 || (enable && locked && filled));
        offered  <= marking != 3'd0 ? filler : symbols;
    end

    wire [63:0] tokens;
    wire [3:0]  present;

    run_packer packer (.clk(clk), .restart(!run), .valid(offering), .symbols(offered), .tokens(tokens),
                       .present(present));

    row_assembler assembler (.clk(clk), .restart(!run), .tokens(tokens), .present(present), .row(row),
                             .row_valid(row_valid));
endmodule
