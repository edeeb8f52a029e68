// Finds the character at which a video period or an island has gone on too long: 32,768 characters after its
// first, so in the same place of the word.
//
// The trackers' answers come too late for that. But in so old a period `scrambled` and `in_island` are long
// settled, so what would end it can be seen here, ahead of them.
module period_limit (
    input  wire       clk,
    input  wire       enable,

    // With period_tracker's inputs.
    input  wire [3:0] mostly_plain,
    input  wire [3:0] mostly_scrambled,
    input  wire [3:0] plain_video_guard,
    input  wire [3:0] keyed_video_guard,
    input  wire [3:0] all_terc4,
    output wire [3:0] dead,

    // From the trackers.
    input  wire       in_data,
    input  wire       scrambled,
    input  wire       in_island,
    input  wire [3:0] first
);
    localparam [12:0] DUE_AGE = 13'd8188;  // `age` is cleared three clocks late, and `due` takes one more

    reg [12:0] age;  // in words
    reg [3:0]  place, due;
    reg [1:0]  ended;

    wire [3:0] control = mostly_plain | mostly_scrambled & {4{scrambled}};
    wire [3:0] ends    = control | (scrambled ? keyed_video_guard : plain_video_guard) & ~all_terc4 & {4{in_island}};
    wire       lasts   = in_data && ends == 4'd0;

    assign dead = due & ~control & ~{|ends[2:0], |ends[1:0], ends[0], 1'b0};

    always @(posedge clk) if (enable) begin
        age   <= first != 4'd0 ? 13'd0 : age + 13'd1;
        ended <= {ended[0], !lasts};
        due   <= place & {4{age == DUE_AGE && ended == 2'd0 && lasts}};
        if (first != 4'd0) place <= first & ~{1'b0, first[3], |first[3:2], |first[3:1]};
    end
endmodule
