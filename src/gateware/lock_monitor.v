// Decides that lock is lost, and whether the link is scrambled.
//
// A lane that has slipped by bits no longer shows control codes, and one that has slipped by characters
// leaves its control periods out of step. Either way, and in noise or on a dead link, there is no clean end
// of a control period: eight characters of control on all channels, then one with none. Illegal characters
// alone never break lock, because they are the source's to answer for.
module lock_monitor (
    input  wire       clk,
    input  wire       locked,
    input  wire       enable,
    input  wire [3:0] all_plain,      // a bit for each of the clock's characters
    input  wire [3:0] all_scrambled,
    input  wire [3:0] any_control,
    output reg        clean_end,
    output wire       lost,
    output reg        scrambling = 1'b0
);
    reg [7:0]  earlier;
    reg [1:0]  plain_clocks;
    reg [14:0] waited = 15'd0;  // in clocks: 65,536 characters are twice the reducer's longest period

    wire [11:0] control   = {all_plain | all_scrambled, earlier};
    wire [3:0]  after_run = {&control[10:3], &control[9:2], &control[8:1], &control[7:0]};

    always @(posedge clk) begin
        if (!locked) begin
            earlier      <= 8'd0;
            plain_clocks <= 2'd0;
            clean_end    <= 1'b0;
            waited       <= 15'd0;
            scrambling   <= 1'b0;
        end else if (enable) begin
            earlier   <= control[11:4];
            clean_end <= |(after_run & ~any_control);
            if (clean_end) waited <= 15'd0;
            else if (!after_run[0]) waited <= waited + 15'd1;  // DVI's vertical blanking is one long period

            // Twelve plain characters in a row are more than a scrambler reset.
            plain_clocks <= {plain_clocks[0], &all_plain};
            if (&all_scrambled) scrambling <= 1'b1;
            else if (&{plain_clocks, all_plain}) scrambling <= 1'b0;
        end
    end

    assign lost = waited[14];
endmodule
