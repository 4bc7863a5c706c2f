version: 1
name: Delay threshold
description: The least added delay that people notice
consent: |
  You will use a push-to-talk radio and judge how it behaves. This takes about 30 minutes.

  Your answers and the timing of your button are stored under an ID. Your voice is not recorded.
  You may stop at any time, by pressing q, without giving a reason.
instructions:
  - |
    You and a simulated partner will check numbers over the radio, as fast as you can.

    Hold the key, wait for three beeps, read the number out, and let go. Your partner reads theirs back.
  - |
    Each trial has two short conversations. One has a longer delay than the other.

    Afterwards say which. It will often be hard to tell; then guess.
task: number-verification
turns: 2
reply_time: {mean: 400ms, stddev: 50ms}
procedure: forced-choice
conditions:
  - {name: reference, mouth_to_ear: 150ms}
staircase: {start: 800ms, steps: [2, 1.5, 1.25], down: 3, reversals: 10, max_trials: 60, tracks: 2}
practice: 2
break_every: 20
