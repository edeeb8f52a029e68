// The analyzer's core: docs/hardware/analyzer.md describes its ports, and docs/hardware/wire-protocol.md what it says.
// Registers start from the values that configuring the FPGA gives them. Only the FIFO clock's side has a reset.
module hdmicts_analyzer #(
    parameter        REFERENCE_HZ    = 100_000_000,  // a multiple of 1,000, and 2 MHz or more
    parameter        BUFFER_ROW_BITS = 16,           // the buffer is 8 << this many bytes; 9 or more
    parameter        MAX_RATE_HZ     = 600_000_000,  // the highest character rate that the board receives
    parameter [15:0] REVISION        = 16'd1
) (
    // From the receivers. Bit 0 is first on the wire. The clock runs free: it never follows the source's.
    input  wire        rx_clk,
    input  wire        rx_valid,
    input  wire [39:0] rx_lane0,
    input  wire [39:0] rx_lane1,
    input  wire [39:0] rx_lane2,

    // The HDMI connector's slow pins, and what the transceivers need to know.
    input  wire        ref_clk,
    input  wire        five_volts,
    input  wire        ddc_scl,
    input  wire        ddc_sda,
    output wire        ddc_sda_low,
    output wire        hot_plug,
    output wire        quarter_clock,
    output reg         locked = 1'b0,

    // The FTDI chip.
    input  wire        ft_clk,
    input  wire        ft_clk_good,  // a PLL's lock
    input  wire        ft_rxf_n,
    input  wire        ft_txe_n,
    input  wire [7:0]  ft_data_in,
    output wire        ft_oe_n,
    output wire        ft_rd_n,
    output wire        ft_wr_n,
    output wire [7:0]  ft_data_out,
    output wire [7:0]  ft_data_float
);
    localparam GATES_PER_SECOND = 250;

    // A prefix names a signal's clock: rx_, ref_ or ft_.
    wire [119:0] rx_characters;
    wire [63:0]  rx_row, ft_oldest_row;
    wire [31:0]  rx_dropped, ft_running_dropped, ft_dropped, ref_gate_characters, ft_gate_characters;
    wire [31:0]  ft_nonce, ft_edid_word, ft_batch_characters, ft_pattern_word;
    wire [29:0]  ft_snapshot_character;
    wire [15:0]  rx_control_order, ft_control_order, ref_pulse_ms, ft_pulse_ms, ft_commands;
    wire [10:0]  ft_word_index;
    wire [9:0]   ft_snapshot_index;
    wire [8:0]   ft_batch_rows;
    wire [7:0]   ref_pulse_ticket, ft_pulse_ticket, ref_pulse_served, ft_pulse_served;
    wire [7:0]   rx_snapshot_oldest, ft_snapshot_oldest, ft_received, ft_send;
    wire [6:0]   ft_edid_index;
    wire [3:0]   rx_snapshot_ticket, ft_snapshot_ticket, rx_snapshot_served, ft_snapshot_served;
    wire [3:0]   ref_blocks_read, ft_blocks_read;
    wire [2:0]   ref_edid_blocks, ft_edid_blocks;
    wire         rx_enable, rx_locked, rx_losses, rx_scrambling, rx_clean_end, rx_row_valid, rx_starved, rx_run;
    wire         rx_snapshot_whole, ft_snapshot_whole;
    wire         ref_aligned, ref_losses, ref_scrambling, ref_starved, ref_five_volts, ref_edid_whole;
    wire         ref_heartbeat, ref_scrambling_enabled;
    wire         ft_heartbeat, ft_hot_plug, ft_quarter_clock, ft_scrambling_enabled, ft_locked, ft_five_volts;
    wire         ft_identify, ft_stop, ft_start, ft_snapshot, ft_edid_write, ft_edid_whole, ft_streaming;
    wire         ft_run, ft_running, ft_open, ft_rewind, ft_batch_ready, ft_next_batch, ft_next_row;
    wire         ft_in_stream_frame, ft_received_valid, ft_send_valid, ft_send_ready;
    wire         ft_reset, ft_command_complete, ft_testing;

    // Receive.

    receiver receiver (
        .clk(rx_clk), .valid(rx_valid), .lane0(rx_lane0), .lane1(rx_lane1), .lane2(rx_lane2),
        .starved(rx_starved), .run(rx_run), .control_order(rx_control_order), .enable(rx_enable),
        .locked(rx_locked), .losses(rx_losses), .scrambling(rx_scrambling), .characters(rx_characters),
        .clean_end(rx_clean_end), .row(rx_row), .row_valid(rx_row_valid));

    stream_buffer #(.ROW_BITS(BUFFER_ROW_BITS)) buffer (
        .write_clk(rx_clk), .run(rx_run), .row(rx_row), .row_valid(rx_row_valid), .dropped(rx_dropped),
        .read_clk(ft_clk), .rewind(ft_rewind), .batch_ready(ft_batch_ready), .batch_rows(ft_batch_rows),
        .batch_characters(ft_batch_characters), .next_batch(ft_next_batch), .oldest_row(ft_oldest_row),
        .next_row(ft_next_row));

    snapshot_recorder recorder (
        .clk(rx_clk), .enable(rx_enable), .locked(rx_locked), .characters(rx_characters),
        .clean_end(rx_clean_end), .ticket(rx_snapshot_ticket), .served(rx_snapshot_served),
        .whole(rx_snapshot_whole), .oldest(rx_snapshot_oldest), .read_clk(ft_clk),
        .read_index(ft_snapshot_index), .read_character(ft_snapshot_character));

    // Sink.

    reg ref_losses_before = 1'b0;
    always @(posedge ref_clk) begin
        ref_losses_before <= ref_losses;
        locked            <= ref_aligned && !ref_starved && ref_losses == ref_losses_before;
    end

    rate_counter #(.REFERENCE_HZ(REFERENCE_HZ), .GATES_PER_SECOND(GATES_PER_SECOND)) rate (
        .rx_clk(rx_clk), .word_came(rx_enable), .clk(ref_clk), .steady(locked), .starved(ref_starved),
        .gate_characters(ref_gate_characters));

    pin_filter #(.CLOCKS(REFERENCE_HZ / 1000)) power (.clk(ref_clk), .pin(five_volts), .level(ref_five_volts));

    hot_plug_timer #(.REFERENCE_HZ(REFERENCE_HZ)) timer (
        .clk(ref_clk), .five_volts(ref_five_volts), .edid_whole(ref_edid_whole), .ticket(ref_pulse_ticket),
        .pulse_ms(ref_pulse_ms), .served(ref_pulse_served), .hot_plug(hot_plug), .heartbeat(ref_heartbeat));

    ddc_sink #(.REFERENCE_HZ(REFERENCE_HZ)) sink (
        .edid_clk(ft_clk), .edid_write(ft_edid_write), .edid_index(ft_edid_index), .edid_word(ft_edid_word),
        .clk(ref_clk), .scl(ddc_scl), .sda(ddc_sda), .sda_low(ddc_sda_low), .hot_plug(hot_plug),
        .edid_blocks(ref_edid_blocks), .edid_blocks_read(ref_blocks_read), .clock_detected(!ref_starved),
        .locked(locked), .scrambling(ref_scrambling && locked), .scrambling_enabled(ref_scrambling_enabled),
        .quarter_clock(quarter_clock));

    // Host.

    ft245_port port (
        .clk(ft_clk), .clk_good(ft_clk_good), .reset(ft_reset), .rxf_n(ft_rxf_n), .txe_n(ft_txe_n),
        .data_in(ft_data_in), .oe_n(ft_oe_n), .rd_n(ft_rd_n), .wr_n(ft_wr_n), .data_out(ft_data_out),
        .data_float(ft_data_float), .received(ft_received), .received_valid(ft_received_valid), .send(ft_send),
        .send_valid(ft_send_valid), .send_ready(ft_send_ready));

    command_decoder decoder (
        .clk(ft_clk), .reset(ft_reset), .received(ft_received), .received_valid(ft_received_valid),
        .complete(ft_command_complete), .identify(ft_identify),
        .stop(ft_stop), .start(ft_start), .snapshot(ft_snapshot), .edid_write(ft_edid_write),
        .edid_index(ft_edid_index), .edid_word(ft_edid_word), .commands(ft_commands), .nonce(ft_nonce),
        .streaming(ft_streaming), .control_order(ft_control_order), .snapshot_ticket(ft_snapshot_ticket),
        .edid_whole(ft_edid_whole), .edid_blocks(ft_edid_blocks), .pulse_ticket(ft_pulse_ticket),
        .pulse_ms(ft_pulse_ms));

    pattern_test pattern (
        .clk(ft_clk), .received(ft_received), .received_valid(ft_received_valid),
        .clear(ft_command_complete || ft_reset), .testing(ft_testing), .word_index(ft_word_index),
        .word(ft_pattern_word));

    stream_control control (
        .clk(ft_clk), .streaming(ft_streaming), .start(ft_start), .stop(ft_stop),
        .in_stream_frame(ft_in_stream_frame), .run(ft_run), .running(ft_running),
        .running_dropped(ft_running_dropped), .open(ft_open), .rewind(ft_rewind), .dropped(ft_dropped));

    reg ft_heartbeat_before = 1'b0;
    always @(posedge ft_clk) ft_heartbeat_before <= ft_heartbeat;

    localparam TELLS_EDID_READS = 1'b1, HAS_FIFO_TEST = 1'b1;

    wire        ft_pulsing  = ft_pulse_served != ft_pulse_ticket;
    wire        ft_plugged  = ft_hot_plug && ft_edid_whole && !ft_pulsing;
    wire        ft_recorded = ft_snapshot_served == ft_snapshot_ticket;
    wire [15:0] ft_flags    = {3'd0, HAS_FIFO_TEST, ft_blocks_read & {4{ft_plugged}}, TELLS_EDID_READS,
                               ft_streaming, ft_pulsing, ft_plugged, ft_quarter_clock && ft_plugged,
                               ft_scrambling_enabled && ft_plugged, ft_locked, ft_five_volts};

    frame_scheduler #(.REVISION(REVISION), .GATES_PER_SECOND(GATES_PER_SECOND), .MAX_RATE_HZ(MAX_RATE_HZ)) scheduler (
        .clk(ft_clk), .reset(ft_reset),
        .status_wanted(ft_identify || (ft_streaming && ft_heartbeat != ft_heartbeat_before)),
        .nonce(ft_nonce), .commands(ft_commands), .flags(ft_flags), .gate_characters(ft_gate_characters),
        .dropped(ft_dropped), .snapshot_wanted(ft_snapshot), .snapshot_cancelled(ft_stop),
        .snapshot_over(ft_recorded || !ft_locked), .snapshot_whole(ft_recorded && ft_snapshot_whole),
        .snapshot_oldest(ft_snapshot_oldest), .snapshot_index(ft_snapshot_index),
        .snapshot_character(ft_snapshot_character), .batch_ready(ft_batch_ready && ft_open),
        .batch_rows(ft_batch_rows), .batch_characters(ft_batch_characters), .oldest_row(ft_oldest_row),
        .next_batch(ft_next_batch), .next_row(ft_next_row), .in_stream_frame(ft_in_stream_frame),
        .pattern_wanted(ft_testing && !ft_streaming), .word_index(ft_word_index), .pattern_word(ft_pattern_word),
        .send(ft_send), .send_valid(ft_send_valid), .send_ready(ft_send_ready));

    // Between the clocks. The modules above that take two clocks cross through RAM and count_crossing.

    synchronizer ref_to_rx (.clk(rx_clk), .in(ref_starved), .out(rx_starved));

    synchronizer #(.WIDTH(3)) rx_to_ref (
        .clk(ref_clk), .in({rx_locked, rx_losses, rx_scrambling}), .out({ref_aligned, ref_losses, ref_scrambling}));

    word_crossing #(.WIDTH(21)) ft_to_rx (
        .in_clk(ft_clk), .in({ft_run, ft_snapshot_ticket, ft_control_order}),
        .out_clk(rx_clk), .out({rx_run, rx_snapshot_ticket, rx_control_order}));

    word_crossing #(.WIDTH(46)) rx_to_ft (
        .in_clk(rx_clk), .in({rx_run, rx_snapshot_served, rx_snapshot_whole, rx_snapshot_oldest, rx_dropped}),
        .out_clk(ft_clk),
        .out({ft_running, ft_snapshot_served, ft_snapshot_whole, ft_snapshot_oldest, ft_running_dropped}));

    word_crossing #(.WIDTH(28)) ft_to_ref (
        .in_clk(ft_clk), .in({ft_edid_whole, ft_edid_blocks, ft_pulse_ticket, ft_pulse_ms}),
        .out_clk(ref_clk), .out({ref_edid_whole, ref_edid_blocks, ref_pulse_ticket, ref_pulse_ms}));

    word_crossing #(.WIDTH(50)) ref_to_ft (
        .in_clk(ref_clk),
        .in({ref_heartbeat, hot_plug, quarter_clock, ref_scrambling_enabled, locked, ref_five_volts,
             ref_blocks_read, ref_pulse_served, ref_gate_characters}),
        .out_clk(ft_clk),
        .out({ft_heartbeat, ft_hot_plug, ft_quarter_clock, ft_scrambling_enabled, ft_locked, ft_five_volts,
              ft_blocks_read, ft_pulse_served, ft_gate_characters}));
endmodule
