// The Status and Control Data Channel (HDMI 2.0 10.4), at DDC address 54. Read requests are not offered,
// and the error counts read as not valid.
module scdc_registers (
    input  wire       clk,
    input  wire       clear,
    input  wire       clock_detected,
    input  wire       locked,
    input  wire       scrambling,
    output reg        scrambling_enabled = 1'b0,
    output reg        quarter_clock = 1'b0,

    input  wire [6:0] address,
    output wire       present,
    input  wire       addressed,
    input  wire       written,
    input  wire       read,
    input  wire       stopped,
    input  wire [7:0] write_data,
    output reg  [7:0] read_data
);
    localparam [6:0] SCDC_ADDRESS = 7'h54;
    localparam [7:0] SINK_VERSION = 8'h01, SOURCE_VERSION = 8'h02, UPDATE_0 = 8'h10, TMDS_CONFIG = 8'h20,
                     SCRAMBLER_STATUS = 8'h21, STATUS_FLAGS_0 = 8'h40;

    reg [7:0] offset = UPDATE_0, source_version = 8'd0;
    reg       offset_next = 1'b0, offset_unused = 1'b0, status_update = 1'b0;
    reg [2:0] status = 3'd0;

    assign present = address == SCDC_ADDRESS;
    wire       store      = present && written && !offset_next;
    wire [2:0] new_status = {scrambling, locked, clock_detected};

    always @(posedge clk) begin
        if (addressed || written) offset_next <= addressed;

        // A read that names no offset is an Update Read. Some masters put a STOP between an offset and its read.
        if (present && written && offset_next) {offset_unused, offset} <= {1'b1, write_data};
        else if (store || (present && read)) {offset_unused, offset} <= {1'b0, offset + 8'd1};
        else if (stopped && !offset_unused) offset <= UPDATE_0;

        if (clear) begin
            {source_version, status_update, status, quarter_clock, scrambling_enabled} <= 14'd0;
        end else begin
            status <= new_status;
            if (new_status != status) status_update <= 1'b1;
            else if (store && offset == UPDATE_0 && write_data[0]) status_update <= 1'b0;
            if (store && offset == SOURCE_VERSION) source_version <= write_data;
            if (store && offset == TMDS_CONFIG) {quarter_clock, scrambling_enabled} <= write_data[1:0];
        end

        case (offset)
            SINK_VERSION:     read_data <= 8'd1;
            SOURCE_VERSION:   read_data <= source_version;
            UPDATE_0:         read_data <= {7'd0, status_update};
            TMDS_CONFIG:      read_data <= {6'd0, quarter_clock, scrambling_enabled};
            SCRAMBLER_STATUS: read_data <= {7'd0, status[2]};
            STATUS_FLAGS_0:   read_data <= {4'd0, {3{status[1]}}, status[0]};
            default:          read_data <= 8'd0;
        endcase
    end
endmodule
