version: 1
name: Delay rating
description: Opinion of link and partner, by delay
consent: |
  You will use a push-to-talk radio and judge how it behaves. This takes about 10 minutes.

  Your answers and the timing of your button are stored under an ID. Your voice is not recorded.
  You may stop at any time, by pressing q, without giving a reason.
instructions: |
  You and a simulated partner will check numbers over the radio, as fast as you can.

  Hold the key, wait for three beeps, read the number out, and let go. After each conversation you will rate it.
task: number-verification
turns: 4
reply_time: {mean: 400ms, stddev: 100ms}
procedure: ratings
conditions:
  - {name: 150 ms, mouth_to_ear: 150ms}
  - {name: 300 ms, mouth_to_ear: 300ms}
  - {name: 500 ms, mouth_to_ear: 500ms}
  - {name: 750 ms, mouth_to_ear: 750ms}
  - {name: 1000 ms, mouth_to_ear: 1s}
  - {name: 1500 ms, mouth_to_ear: 1500ms}
order: latin-square
repetitions: 2
practice: 2
break_every: 6
questions: [quality, difficulty, partner]
