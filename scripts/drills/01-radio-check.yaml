version: 1
name: Radio check
description: Learn the key and the tones
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2. Command will call you.

  Key up, wait for three quick beeps, then speak. End the transmission when you have finished.
  Name whom you are calling, then yourself. Repeat an order back; your own words will do.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  test:
    - {count: three, counting: "1, 2, 3"}
    - {count: four, counting: "1, 2, 3, 4"}
    - {count: five, counting: "1, 2, 3, 4, 5"}
  lot: [north, south, east, west]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 5}
  - {check: hold-to-the-end, weight: 2}
  - dead-air
  - {check: questions, required: yes}
script:
  - {at: 1s, prompt: "Listen first. Command is about to call you."}
  - {after: 3s, who: Command, say: "Engine 2, Command. Radio check."}
  - who: Engine 2
    say: "Command, Engine 2. Loud and clear."
    prompt: "Key up, wait for three beeps, and say “Command, Engine 2. Loud and clear.”"
    situation: Tell Command who you are, and how well you hear.
    expect:
      signal: [loud and clear, five by five, read you clear, hear you fine, hear you well, good signal, lima charlie]
    within: 20s
  - {who: Command, say: "Engine 2, Command. Give me a test count to {count}."}
  - who: Engine 2
    say: "Command, Engine 2. Counting. {counting}."
    situation: Count as far as Command asked.
    expect: {count: "{counting}"}
    within: 15s
  - {who: Command, say: "Loud and clear. Stand by."}
  - {prompt: "Wait until you hear Truck 1. Then key up briefly, to hear the low busy tone; that costs no points.", after: 1s}
  - {after: 4s, who: Truck 1, say: "Command, Truck 1. We are in position. Nothing to report so far. We will call if anything changes."}
  - {who: Command, say: "Truck 1, Command. Received."}
  - {ask: "What do three quick beeps mean?", choices: [Talk now, The channel is busy, You have been cut off], answer: Talk now}
  - {ask: "How far did Command ask you to count?", choices: [three, four, five, six], answer: "{count}"}
  - {who: Command, say: "Engine 2, Command. Stage in the {lot} parking lot."}
  - who: Engine 2
    say: "Command, Engine 2. Staging in the {lot} parking lot."
    situation: Repeat the order back.
    expect: {parking lot: "{lot}"}
  - {who: Command, say: "Engine 2, Command. That is correct."}
  - {do: end}
