// Finds the commands of docs/hardware/wire-protocol.md in the host's bytes, and keeps what they set.
module command_decoder (
    input  wire        clk,
    input  wire        reset,     // acts as STOP, and forgets a partial command
    input  wire [7:0]  received,
    input  wire        received_valid,
    output wire        complete,  // `received` ends a command

    // Pulses. The registers below have changed by then.
    output reg         identify = 1'b0,
    output reg         stop = 1'b0,
    output reg         start = 1'b0,
    output reg         snapshot = 1'b0,
    output reg         edid_write = 1'b0,
    output reg  [6:0]  edid_index,
    output reg  [31:0] edid_word,

    output reg  [15:0] commands = 16'd0,
    output reg  [31:0] nonce = 32'd0,
    output reg         streaming = 1'b0,
    output reg  [15:0] control_order = 16'd0,
    output reg  [3:0]  snapshot_ticket = 4'd0,
    output reg         edid_whole = 1'b0,
    output reg  [2:0]  edid_blocks = 3'd0,
    output reg  [7:0]  pulse_ticket = 8'd0,
    output reg  [15:0] pulse_ms = 16'd0
);
    localparam [7:0] SYNC = 8'hC5;
    localparam [7:0] IDENTIFY = 8'd1, STOP = 8'd2, START = 8'd3, EDID_WRITE = 8'd4, HOT_PLUG = 8'd5,
                     SET_ORDER = 8'd6, SNAPSHOT = 8'd7;

    reg [55:0] window = 56'd0;  // the seven bytes before `received`

    wire [7:0]  opcode = window[15:8];
    wire [7:0]  index  = window[23:16];
    wire [31:0] value  = window[55:24];
    wire [7:0]  check  = SYNC ^ opcode ^ index ^ value[7:0] ^ value[15:8] ^ value[23:16] ^ value[31:24] ^ received;

    assign complete = received_valid && window[7:0] == SYNC && check == 8'hFF;

    always @(posedge clk) begin
        {identify, stop, start, snapshot, edid_write} <= 5'd0;
        if (reset) begin
            window            <= 56'd0;
            {stop, streaming} <= 2'b10;
        end else if (received_valid) begin
            window <= {received, window[55:8]};
            if (complete) begin
                window   <= 56'd0;
                commands <= commands + 16'd1;
                case (opcode)
                    IDENTIFY:  {identify, nonce} <= {1'b1, value};
                    STOP:      {stop, streaming} <= 2'b10;
                    START:     {start, streaming} <= 2'b11;
                    SET_ORDER: control_order <= value[15:0];
                    SNAPSHOT:  {snapshot, snapshot_ticket} <= {1'b1, snapshot_ticket + 4'd1};
                    EDID_WRITE: begin
                        {edid_write, edid_index, edid_word} <= {!index[7], index[6:0], value};
                        edid_whole <= 1'b0;
                    end
                    HOT_PLUG: begin
                        edid_whole   <= 1'b1;
                        edid_blocks  <= index > 8'd4 ? 3'd4 : index[2:0];
                        pulse_ticket <= pulse_ticket + 8'd1;
                        pulse_ms     <= value[15:0];
                    end
                    default: ;
                endcase
            end
        end
    end
endmodule
