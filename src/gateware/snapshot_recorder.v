// Records 1,024 raw characters. It waits to have the end of a control period in the middle of them, since
// that is what the host needs to work out the control bit order.
module snapshot_recorder (
    input  wire         clk,
    input  wire         enable,
    input  wire         locked,
    input  wire [119:0] characters,
    input  wire         clean_end,
    input  wire [3:0]   ticket,         // a new value asks for a snapshot
    output reg  [3:0]   served = 4'd0,  // takes that value when it is over
    output reg          whole = 1'b0,   // lock held throughout
    output reg  [7:0]   oldest = 8'd0,  // the word at which it begins

    input  wire         read_clk,
    input  wire [9:0]   read_index,     // {word, character}
    output reg  [29:0]  read_character  // two clocks later
);
    reg [3:0]  serving = 4'd0;
    reg [15:0] recorded;   // at 32,768 words it stops waiting
    reg [7:0]  remaining;  // words; stays at 128 until the trigger

    wire recording = serving != served;
    wire triggered = !remaining[7] || recorded[15] || (clean_end && recorded[14:7] != 8'd0);

    always @(posedge clk) begin
        if (ticket != serving) begin
            serving   <= ticket;
            recorded  <= 16'd0;
            remaining <= 8'd128;
        end else if (recording && (!locked || remaining == 8'd0)) begin
            served <= serving;
            whole  <= locked;
            oldest <= recorded[7:0];
        end else if (recording && enable) begin
            recorded <= recorded + 16'd1;
            if (triggered) remaining <= remaining - 8'd1;
        end
    end

    wire [119:0] word;
    reg  [1:0]   slot;

    dual_clock_ram #(.WIDTH(120), .ADDRESS_BITS(8)) memory (
        .write_clk(clk), .write(recording && enable && remaining != 8'd0), .write_address(recorded[7:0]),
        .write_data(characters), .read_clk(read_clk), .read_address(read_index[9:2]), .read_data(word));

    always @(posedge read_clk) begin
        slot           <= read_index[1:0];
        read_character <= slot[1] ? (slot[0] ? word[119:90] : word[89:60]) : (slot[0] ? word[59:30] : word[29:0]);
    end
endmodule
