// Sets an MMCM, while it is in reset, to make five times its input with the VCO between 600 and 1,200 MHz.
// The registers, and the lock and filter settings for each multiplier, are those of AMD's XAPP888.
module mmcm_tuner (
    input  wire        clk,
    input  wire        run,            // once high, it and `band` must hold until `done`
    input  wire [1:0]  band,           // 24 to 48, 40 to 80, or 60 to 120 MHz
    output wire        done,

    output reg         enable = 1'b0,  // the MMCM's reconfiguration port
    output reg         write = 1'b0,
    output reg  [6:0]  address,
    output reg  [15:0] write_data,
    input  wire [15:0] read_data,
    input  wire        ready
);
    localparam [3:0] STEPS = 4'd10;

    reg  [34:0] settings;
    wire [5:0]  multiplier, divider;
    wire [9:0]  lock_count;
    wire [4:0]  lock_delay;
    wire [3:0]  pump, resistor;

    assign {multiplier, divider, lock_count, lock_delay, pump, resistor} = settings;

    always @* case (band)
        2'd0:    settings = {6'd25, 6'd5, 10'd400, 5'd31, 4'd5, 4'd12};
        2'd1:    settings = {6'd15, 6'd3, 10'd650, 5'd31, 4'd15, 4'd9};
        default: settings = {6'd10, 6'd2, 10'd1000, 5'd28, 4'd15, 4'd5};
    endcase

    function [15:0] high_and_low(input [5:0] count);
        high_and_low = {4'd0, count >> 1, count - (count >> 1)};
    endfunction

    function [15:0] scattered(input [3:0] setting);
        scattered = {setting[3], 2'd0, setting[2:1], 2'd0, setting[0], 8'd0};
    endfunction

    reg [3:0]  step = 4'd0;
    reg [15:0] kept, value;  // the bits that are `kept` are reserved

    always @* case (step)
        4'd0:    {address, kept, value} = {7'h28, 16'h0000, 16'hFFFF};  // power
        4'd1:    {address, kept, value} = {7'h08, 16'h1000, high_and_low(divider)};
        4'd2:    {address, kept, value} = {7'h09, 16'h8000, 8'd0, divider[0], 7'd0};
        4'd3:    {address, kept, value} = {7'h14, 16'h1000, high_and_low(multiplier)};
        4'd4:    {address, kept, value} = {7'h15, 16'h8000, 8'd0, multiplier[0], 7'd0};
        4'd5:    {address, kept, value} = {7'h18, 16'hFC00, 6'd0, lock_count};
        4'd6:    {address, kept, value} = {7'h19, 16'h8000, 1'b0, lock_delay, 10'd1};
        4'd7:    {address, kept, value} = {7'h1A, 16'h8000, 1'b0, lock_delay, 10'd1001};
        4'd8:    {address, kept, value} = {7'h4E, 16'h66FF, scattered(pump)};
        default: {address, kept, value} = {7'h4F, 16'h666F, scattered(resistor)};
    endcase

    localparam [1:0] IDLE = 2'd0, READING = 2'd1, WRITING = 2'd2;
    reg [1:0] state = IDLE;

    assign done = run && step == STEPS;

    always @(posedge clk) begin
        {enable, write} <= 2'b00;
        case (state)
            IDLE: begin
                if (!run) step <= 4'd0;
                else if (!done) {state, enable} <= {READING, 1'b1};
            end
            READING: if (ready) {state, enable, write, write_data} <= {WRITING, 2'b11, read_data & kept | value};
            default: if (ready) {state, step} <= {IDLE, step + 4'd1};
        endcase
    end
endmodule
