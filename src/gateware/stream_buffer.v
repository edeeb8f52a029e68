// Holds rows of tokens while the host is not reading, and carries them to the FTDI chip's clock.
//
// The writer cuts the rows into batches, one for each STREAM frame, and queues each batch's size and
// character count. A batch ends when it is full; it also ends early once the reader has run out, so the
// queue never holds more than one short batch. The first row that does not fit is the end of the stream.
`include "period_stream.vh"

module stream_buffer #(
    parameter ROW_BITS = 16  // 9 or more
) (
    input  wire        write_clk,
    input  wire        run,
    input  wire [63:0] row,
    input  wire        row_valid,
    output reg  [31:0] dropped = 32'd0,

    input  wire        read_clk,
    input  wire        rewind,            // must be high when `run` rises
    output reg         batch_ready = 1'b0,
    output wire [8:0]  batch_rows,
    output wire [31:0] batch_characters,  // since `run` rose, to the end of this batch
    input  wire        next_batch,        // the batch outputs follow within two clocks
    output wire [63:0] oldest_row,
    input  wire        next_row           // likewise
);
    localparam BATCH_BITS = ROW_BITS - 7;  // room for twice the full batches

    function [15:0] characters_of(input [15:0] token);
        characters_of = token[15:14] == `TOKEN_REPEAT ? {2'd0, token[13:0]} : {15'd0, token != `MARK_LOCK_LOST};
    endfunction

    reg  [ROW_BITS:0]     rows_written = 0, rows_read = 0;
    reg  [BATCH_BITS-1:0] batches_written = 0, batches_read = 0;
    wire [ROW_BITS:0]     rows_read_seen;
    wire [BATCH_BITS-1:0] batches_read_seen, batches_written_seen;

    // A row is accepted or refused in its first clock, written in its second and counted in its third.
    reg [63:0]         held_row;
    reg [ROW_BITS-1:0] held_address;
    reg [15:0]         low_characters, high_characters, row_characters;
    reg [1:0]          accepted = 2'd0, refused = 2'd0;
    reg                overflowed, reader_idle;
    reg [31:0]         characters;
    reg [8:0]          open_rows;
    reg [14:0]         age;  // of the open batch: 16,384 clocks are 2.6 ms at 6.25 MHz

    wire        full  = rows_written == (rows_read_seen ^ {1'b1, {ROW_BITS{1'b0}}});
    wire        fits  = !full && !overflowed;
    wire        close = open_rows[8] || (age[14] && reader_idle);
    wire [32:0] lost  = {1'b0, dropped} + {17'd0, row_characters};

    always @(posedge write_clk) begin
        held_row        <= row;
        held_address    <= rows_written[ROW_BITS-1:0];
        low_characters  <= characters_of(row[15:0]) + characters_of(row[31:16]);
        high_characters <= characters_of(row[47:32]) + characters_of(row[63:48]);
        row_characters  <= low_characters + high_characters;
        reader_idle     <= batches_written == batches_read_seen;

        if (!run) begin
            rows_written    <= 0;
            batches_written <= 0;
            accepted        <= 2'd0;
            refused         <= 2'd0;
            overflowed      <= 1'b0;
            dropped         <= 32'd0;
            characters      <= 32'd0;
            open_rows       <= 9'd0;
            age             <= 15'd0;
        end else begin
            accepted <= {accepted[0], row_valid && fits};
            refused  <= {refused[0], row_valid && !fits};
            if (row_valid && fits) rows_written <= rows_written + 1'b1;
            if (row_valid && full) overflowed <= 1'b1;
            if (accepted[1]) characters <= characters + {16'd0, row_characters};
            if (refused[1])
                dropped <= lost[32] ? 32'hFFFFFFFF : dropped == 32'd0 && row_characters == 16'd0 ? 32'd1 : lost[31:0];
            if (close) begin
                batches_written <= batches_written + 1'b1;
                open_rows       <= {8'd0, accepted[1]};
                age             <= 15'd0;
            end else begin
                open_rows <= open_rows + {8'd0, accepted[1]};
                if (open_rows != 9'd0 && !age[14]) age <= age + 15'd1;
            end
        end
    end

    always @(posedge read_clk) begin
        batch_ready <= !rewind && batches_read != batches_written_seen;
        if (rewind) begin
            rows_read    <= 0;
            batches_read <= 0;
        end else begin
            if (next_row) rows_read <= rows_read + 1'b1;
            if (next_batch) batches_read <= batches_read + 1'b1;
        end
    end

    dual_clock_ram #(.WIDTH(64), .ADDRESS_BITS(ROW_BITS)) rows (
        .write_clk(write_clk), .write(accepted[0]), .write_address(held_address), .write_data(held_row),
        .read_clk(read_clk), .read_address(rows_read[ROW_BITS-1:0]), .read_data(oldest_row));

    dual_clock_ram #(.WIDTH(41), .ADDRESS_BITS(BATCH_BITS)) batches (
        .write_clk(write_clk), .write(close), .write_address(batches_written), .write_data({open_rows, characters}),
        .read_clk(read_clk), .read_address(batches_read), .read_data({batch_rows, batch_characters}));

    count_crossing #(.WIDTH(ROW_BITS + 1)) rows_freed (
        .in_clk(read_clk), .in(rows_read), .out_clk(write_clk), .out(rows_read_seen));
    count_crossing #(.WIDTH(BATCH_BITS)) batches_freed (
        .in_clk(read_clk), .in(batches_read), .out_clk(write_clk), .out(batches_read_seen));
    count_crossing #(.WIDTH(BATCH_BITS)) batches_queued (
        .in_clk(write_clk), .in(batches_written), .out_clk(read_clk), .out(batches_written_seen));
endmodule
