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
    reg        recording = 1'b0, half_full, triggered;
    reg [15:0] recorded;       // at 32,768 words it stops waiting
    reg [7:0]  since_trigger;  // words; it ends at 128

    always @(posedge clk) begin
        if (recording && enable && !since_trigger[7]) begin
            recorded <= recorded + 16'd1;
            if (recorded[7]) half_full <= 1'b1;
            if (recorded[15] || (clean_end && half_full)) triggered <= 1'b1;
            if (triggered) since_trigger <= since_trigger + 8'd1;
        end
        if (!recording) {recorded, half_full, triggered, since_trigger} <= 26'd0;

        // A new ticket interrupts the recording for a clock, which starts it afresh.
        serving <= ticket;
        if (ticket != serving) begin
            recording <= 1'b0;
        end else if (!recording) begin
            recording <= serving != served;
        end else if (!locked || since_trigger[7]) begin
            recording <= 1'b0;
            served    <= serving;
            whole     <= locked;
            oldest    <= recorded[7:0];
        end
    end

    wire [119:0] word;
    reg  [1:0]   slot;

    dual_clock_ram #(.WIDTH(120), .ADDRESS_BITS(8)) memory (
        .write_clk(clk), .write(recording && enable && !since_trigger[7]), .write_address(recorded[7:0]),
        .write_data(characters), .read_clk(read_clk), .read_address(read_index[9:2]), .read_data(word));

    always @(posedge read_clk) begin
        slot           <= read_index[1:0];
        read_character <= slot[1] ? (slot[0] ? word[119:90] : word[89:60]) : (slot[0] ? word[59:30] : word[29:0]);
    end
endmodule
