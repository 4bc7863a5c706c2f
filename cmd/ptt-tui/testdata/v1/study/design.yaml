# SIMULATED: the participants in this folder are simulations, not people.
name: Stored study
codec: pcm
practice: 0
conditions: [{name: short, mouth_to_ear: "200ms"}, {name: long, mouth_to_ear: "800ms"}]
version: 1
seed: 1
task: number-verification
reply_time: {mean: 400ms, stddev: 100ms}
turns: 3
break_every: 0
procedure: ratings
repetitions: 1
order: random
questions: [{id: quality, ask: "How would you rate the connection?"}]
