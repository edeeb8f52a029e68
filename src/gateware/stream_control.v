// Carries START and STOP to the receive side as a four-phase handshake. However fast they follow each other,
// and even if the receive clock stands still, nothing of one stream can appear in the next.
module stream_control (
    input  wire        clk,
    input  wire        streaming,
    input  wire        start,
    input  wire        stop,
    input  wire        in_stream_frame,  // its rows must stay in the buffer
    output reg         run = 1'b0,
    input  wire        running,          // `run`, back from the receive side
    input  wire [31:0] running_dropped,  // crosses together with it
    output wire        open,             // the buffer holds the present stream
    output wire        rewind,
    output reg  [31:0] dropped = 32'd0
);
    reg  stale = 1'b0;  // the receive side has yet to end a stream that is over
    wire over = stale || start || stop;

    assign open   = run && running && !over;
    assign rewind = !open && !in_stream_frame;

    always @(posedge clk) begin
        stale <= start || stop || (stale && (run || running || in_stream_frame));
        if (run == running && !in_stream_frame) run <= streaming && !over;
        if (start) dropped <= 32'd0;
        else if (open) dropped <= running_dropped;
    end
endmodule
