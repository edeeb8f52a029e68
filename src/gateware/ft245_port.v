// The pins of an FT232H or FT2232H in 245 synchronous FIFO mode.
//
// A byte moves on a rising edge at which both its strobe and the chip's flag are low. When both directions
// have bytes they take turns of 64 clocks, and the bus rests for a clock whenever it changes hands.
//
// The chip leaves under half of a clock for logic. So each pin has a register of its own that can sit in its
// I/O cell, and no output is read back. Only TXE# passes a gate, to keep WR# high while the chip is full.
module ft245_port (
    input  wire       clk,
    input  wire       clk_good,  // asynchronous
    output wire       reset,     // from a fall of `clk_good` until two clocks after its rise

    input  wire       rxf_n,
    input  wire       txe_n,
    input  wire [7:0] data_in,
    output reg        oe_n = 1'b1,
    output reg        rd_n = 1'b1,
    output reg        wr_n = 1'b1,
    output reg  [7:0] data_out,
    output wire [7:0] data_float,

    output reg  [7:0] received,
    output wire       received_valid,
    input  wire [7:0] send,
    input  wire       send_valid,
    output wire       send_ready
);
    localparam [2:0] WRITING = 3'd0, RELEASING = 3'd1, ENABLING = 3'd2, READING = 3'd3, RECLAIMING = 3'd4;

    (* ASYNC_REG = "TRUE" *) reg [1:0] resetting = 2'b11;
    assign reset = resetting[1];

    always @(posedge clk or negedge clk_good) begin
        if (!clk_good) resetting <= 2'b11;
        else resetting <= {resetting[0], 1'b0};
    end

    reg [2:0] state = RECLAIMING, next_state;
    reg       was_empty = 1'b1, was_full = 1'b1, was_reading = 1'b0;  // at the latest edge
    reg [6:0] turn = 7'd0;

    // A refusal is known a clock late, so bytes stay in this queue until the chip has taken them.
    reg [7:0] queue[0:3];
    reg [2:0] queued = 3'd0, taken = 3'd0;
    reg       offered = 1'b0, was_writing = 1'b0;

    wire can_write = queued != taken && !was_full;

    always @* begin
        case (state)
            WRITING:   next_state = was_empty || (can_write && !turn[6]) ? WRITING : RELEASING;
            RELEASING: next_state = ENABLING;
            ENABLING:  next_state = READING;
            READING:   next_state = was_empty || (can_write && turn[6]) ? RECLAIMING : READING;
            default:   next_state = WRITING;
        endcase
        if (reset) next_state = RECLAIMING;
    end

    wire       writing    = offered && !was_full;  // WR# is low
    wire [2:0] next_taken = taken + {2'd0, was_writing && !was_full};
    wire [2:0] next_byte  = next_taken + {2'd0, writing};
    wire       offer      = next_state == WRITING && next_byte != queued;

    assign received_valid = was_reading && !was_empty;
    assign send_ready     = queued != (taken ^ 3'd4);

    always @(posedge clk) begin
        {was_empty, was_full, received} <= {rxf_n, txe_n, data_in};
        data_out <= queue[next_byte[1:0]];
        if (send_ready) queue[queued[1:0]] <= send;

        state       <= next_state;
        turn        <= next_state != state ? 7'd0 : turn + {6'd0, !turn[6]};
        offered     <= offer;
        was_reading <= !reset && state == READING;
        was_writing <= !reset && writing;
        taken       <= reset ? 3'd0 : next_taken;
        queued      <= reset ? 3'd0 : queued + {2'd0, send_valid && send_ready};
    end

    always @(posedge clk or negedge clk_good) begin
        if (!clk_good) begin
            {oe_n, rd_n, wr_n} <= 3'b111;
        end else begin
            oe_n <= next_state != ENABLING && next_state != READING;
            rd_n <= next_state != READING;
            wr_n <= !offer || txe_n;
        end
    end

    // To leave equal registers apart, Vivado wants the attribute on the signal and Yosys on the process.
    genvar i;
    generate
        for (i = 0; i < 8; i = i + 1) begin : pad
            (* keep = "true" *) reg floats = 1'b1;
            (* keep = "true" *)
            always @(posedge clk or negedge clk_good) begin
                if (!clk_good) floats <= 1'b1;
                else floats <= next_state != WRITING;
            end
            assign data_float[i] = floats;
        end
    endgenerate
endmodule
