// Chooses the next frame, status first, and supplies its payload.
module frame_scheduler #(
    parameter [15:0] REVISION         = 16'd1,
    parameter [31:0] GATES_PER_SECOND = 250,
    parameter [31:0] MAX_RATE_HZ      = 0
) (
    input  wire        clk,
    input  wire        reset,

    input  wire        status_wanted,    // a pulse
    input  wire [31:0] nonce,
    input  wire [15:0] commands,
    input  wire [15:0] flags,
    input  wire [31:0] gate_characters,
    input  wire [31:0] dropped,

    input  wire        snapshot_wanted,  // a pulse
    input  wire        snapshot_cancelled,
    input  wire        snapshot_over,
    input  wire        snapshot_whole,
    input  wire [7:0]  snapshot_oldest,
    output wire [9:0]  snapshot_index,
    input  wire [29:0] snapshot_character,

    input  wire        batch_ready,
    input  wire [8:0]  batch_rows,
    input  wire [31:0] batch_characters,
    input  wire [63:0] oldest_row,
    output wire        next_batch,
    output wire        next_row,
    output wire        in_stream_frame,

    input  wire        pattern_wanted,
    output wire [10:0] word_index,
    input  wire [31:0] pattern_word,

    output wire [7:0]  send,
    output wire        send_valid,
    input  wire        send_ready
);
    localparam [15:0] VERSION = 16'd1;
    localparam [2:0]  NONE = 3'd0, STATUS = 3'd1, STREAM = 3'd2, SNAPSHOT = 3'd3, PATTERN = 3'd4;

    reg        status_due = 1'b0, snapshot_due = 1'b0;
    reg [2:0]  sending = NONE;
    reg [7:0]  first_word;
    reg [31:0] own_nonce;
    reg [15:0] own_commands, own_flags;
    reg [31:0] own_gate, own_dropped;

    wire [2:0] chosen = send_valid ? NONE
                      : status_due ? STATUS
                      : snapshot_due && snapshot_over ? SNAPSHOT
                      : batch_ready ? STREAM
                      : pattern_wanted ? PATTERN : NONE;
    wire [10:0] payload_words = chosen == STATUS ? 11'd7
                              : chosen == PATTERN ? 11'd1024
                              : chosen == SNAPSHOT ? {snapshot_whole, 10'd0} : {1'b0, batch_rows, 1'b1};

    always @(posedge clk) begin
        status_due   <= status_wanted || (status_due && chosen != STATUS && !reset);
        snapshot_due <= snapshot_wanted || (snapshot_due && chosen != SNAPSHOT && !snapshot_cancelled);
        if (!send_valid) begin
            sending      <= chosen;
            first_word   <= snapshot_oldest;
            own_nonce    <= nonce;
            own_commands <= commands;
            own_flags    <= flags;
            own_gate     <= gate_characters;
            own_dropped  <= dropped;
        end
    end

    wire        word_taken;
    reg  [31:0] word;

    always @* begin
        case (sending)
            STREAM:   word = word_index == 11'd0 ? batch_characters
                           : word_index[0] ? oldest_row[31:0] : oldest_row[63:32];
            SNAPSHOT: word = {2'd0, snapshot_character};
            PATTERN:  word = pattern_word;
            default:
                case (word_index[2:0])
                    3'd0:    word = own_nonce;
                    3'd1:    word = {REVISION, VERSION};
                    3'd2:    word = {own_commands, own_flags};
                    3'd3:    word = own_gate;
                    3'd4:    word = GATES_PER_SECOND;
                    3'd5:    word = own_dropped;
                    default: word = MAX_RATE_HZ;
                endcase
        endcase
    end

    assign in_stream_frame = sending == STREAM;
    assign next_batch      = in_stream_frame && word_taken && word_index == 11'd0;
    assign next_row        = in_stream_frame && word_taken && word_index != 11'd0 && !word_index[0];
    assign snapshot_index  = word_index[9:0] + {first_word, 2'd0};

    frame_sender sender (.clk(clk), .reset(reset), .start(chosen != NONE), .frame_type(chosen),
                         .payload_words(payload_words), .busy(send_valid), .word_index(word_index), .word(word),
                         .word_taken(word_taken), .data(send), .ready(send_ready));
endmodule
