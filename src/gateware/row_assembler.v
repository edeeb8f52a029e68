// Gathers zero to four tokens a clock into rows of four.
module row_assembler (
    input  wire        clk,
    input  wire        restart,
    input  wire [63:0] tokens,
    input  wire [3:0]  present,
    output reg  [63:0] row,
    output reg         row_valid
);
    // Closes the gaps, leaving zeros above the last token.
    function [63:0] squeeze(input [63:0] sparse, input [3:0] keep);
        integer i;
        begin
            squeeze = 64'd0;
            for (i = 3; i >= 0; i = i - 1) if (keep[i]) squeeze = {squeeze[47:0], sparse[16*i +: 16]};
        end
    endfunction

    reg [63:0] dense;
    reg [2:0]  count;
    reg [47:0] waiting;
    reg [1:0]  waiting_count;

    wire [2:0]  total = {1'b0, waiting_count} + count;
    wire [63:0] low   = {16'd0, waiting} | dense << {waiting_count, 4'd0};
    wire [47:0] high  = dense[63:16] >> {~waiting_count, 4'd0};

    always @(posedge clk) begin
        row_valid <= 1'b0;
        count     <= 3'd0;
        if (restart) begin
            waiting       <= 48'd0;
            waiting_count <= 2'd0;
        end else begin
            if (present != 4'd0) begin
                dense <= squeeze(tokens, present);
                count <= {2'd0, present[0]} + {2'd0, present[1]} + {2'd0, present[2]} + {2'd0, present[3]};
            end
            if (count != 3'd0) begin
                row           <= low;
                row_valid     <= total[2];
                waiting       <= total[2] ? high : low[47:0];
                waiting_count <= total[1:0];
            end
        end
    end
endmodule
