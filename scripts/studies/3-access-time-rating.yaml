version: 1
name: Access time rating
description: Opinion of the wait for the permit tone
consent: |
  You will use a push-to-talk radio and judge how it behaves. This takes about 5 minutes.

  Your answers and the timing of your button are stored under an ID. Your voice is not recorded.
  You may stop at any time, by pressing q, without giving a reason.
instructions: |
  Hold the key until you hear three beeps, which mean that you may talk, and then let go.

  After a few presses you will rate the radio.
task: permit
turns: 3
procedure: ratings
conditions:
  - {name: none added, access_delay: 0ms}
  - {name: 100 ms added, access_delay: 100ms}
  - {name: 225 ms added, access_delay: 225ms}
  - {name: 425 ms added, access_delay: 425ms}
  - {name: 700 ms added, access_delay: 700ms}
  - {name: 1200 ms added, access_delay: 1200ms}
order: latin-square
repetitions: 2
practice: 2
questions:
  - {id: quality, ask: "How would you rate the radio's response to your button?"}
  - {id: acceptable, ask: "Would that wait be acceptable in an emergency?", choices: ["No", "Only just", "Yes"]}
