# A study design. Change it, then:
#   ptt-tui study run FILE --simulate threshold=250ms --participants 24    a dry run
#   ptt-tui study run FILE --participant P01 --out data                    a person
#   ptt-tui study analyze data
version: 1
name: My study
seed: 1
consent: |
  Put here the text that your ethics board has approved.
instructions:
  - |
    You and a simulated partner will check numbers over the radio, as fast as you can.

task: number-verification       # or exchange (with lines), permit, own-voice
turns: 3
reply_time: {mean: 400ms, stddev: 100ms}    # the partner's; normal

procedure: ratings              # or forced-choice, with a staircase in place of order and repetitions
order: latin-square             # or random
repetitions: 2
practice: 1
break_every: 6

conditions:
  - {name: short, mouth_to_ear: 200ms}
  - {name: long, mouth_to_ear: 800ms}
  - {name: slow button, mouth_to_ear: 200ms, access_delay: 500ms}
  - {name: rough, mouth_to_ear: 200ms, link: prose, loss: 5%, codec: g711}
  # Any scenario key: {name: noisy, set: {audio.noise_snr_db: 10}}

questions:
  - quality                     # 1 bad to 5 excellent
  - difficulty                  # yes or no
  - partner
  - {id: effort, ask: "How much effort did that take?", choices: [Very little, Some, A lot]}
