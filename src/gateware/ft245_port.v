// The pins of an FT232H or FT2232H in 245 synchronous FIFO mode. Every output is a register.
//
// A byte moves on a rising edge at which both its strobe and the chip's flag are low. Reading comes first,
// and the bus rests for a clock whenever it changes hands.
module ft245_port (
    input  wire       clk,
    input  wire       rxf_n,
    input  wire       txe_n,
    input  wire [7:0] data_in,
    output reg        oe_n = 1'b1,
    output reg        rd_n = 1'b1,
    output reg        wr_n = 1'b1,
    output reg  [7:0] data_out,
    output reg        data_drive = 1'b0,

    output reg  [7:0] received,
    output reg        received_valid = 1'b0,
    input  wire [7:0] send,
    input  wire       send_valid,
    output wire       send_ready
);
    localparam [2:0] WRITING = 3'd0, RELEASING = 3'd1, ENABLING = 3'd2, READING = 3'd3, RECLAIMING = 3'd4;

    reg [2:0] state = RECLAIMING;
    reg       read_wanted = 1'b0;

    // The spare byte keeps TXE#, which comes late in the clock, away from the sender.
    reg       loaded = 1'b0, spare_loaded = 1'b0;
    reg [7:0] spare;

    assign send_ready = !spare_loaded;
    wire vacant      = !loaded || (!wr_n && !txe_n);
    wire next_loaded = !vacant || spare_loaded || send_valid;

    always @(posedge clk) begin
        loaded <= next_loaded;
        if (vacant) data_out <= spare_loaded ? spare : send;
        if (send_ready) spare <= send;
        spare_loaded <= !vacant && (spare_loaded || send_valid);

        received       <= data_in;
        received_valid <= !rd_n && !rxf_n;
        read_wanted    <= !rxf_n;

        wr_n <= 1'b1;
        case (state)
            WRITING: begin
                if (read_wanted) {state, data_drive} <= {RELEASING, 1'b0};
                else wr_n <= !next_loaded;
            end
            RELEASING: {state, oe_n} <= {ENABLING, 1'b0};
            ENABLING:  {state, rd_n} <= {READING, 1'b0};
            READING:   if (rxf_n) {state, oe_n, rd_n} <= {RECLAIMING, 2'b11};
            default:   {state, data_drive} <= {WRITING, 1'b1};
        endcase
    end
endmodule
