version: 1
name: Busy channel
description: Get your message in without talking over anyone
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, on a crowded channel with no queue.

  Tell Command of each change as it happens. Others will be talking: listen, and key up only when they have finished.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  side: [Bravo, Charlie, Delta]
  street: [Main, Oak, Church, Market]
  room: [kitchen, garage]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: clear-channel, weight: 5}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - {check: length, limit: 10s}
  - {check: questions, required: yes}
script:
  - at: 2s
    who: Medic 5
    say: "Command, Medic 5. We are with the patient. Adult male, conscious and breathing. He has pain in his chest."
    meanwhile: yes
    prompt: "Your crew has just connected to the hydrant on {street} Street."
  - after: 2s
    who: Engine 2
    say: "Command, Engine 2. We have a hydrant on {street} Street."
    situation: Tell Command that you have water, and where from.
    expect: {water supply: [hydrant, water, supply], street: "{street}"}
  - {who: Command, say: "Engine 2, Command. You have a hydrant on {street} Street."}
  - {who: Command, say: "Truck 1, Command. Give me a progress report."}
  - who: Truck 1
    say: "Command, Truck 1. Ladder is up on the {side} side. The roof feels solid. Ready to open it on your order."
    meanwhile: yes
    prompt: "You have found the fire in the {room}, and your line is flowing."
  - after: [1s, 3s]
    who: Engine 2
    say: "Command, Engine 2. Water on the fire in the {room}."
    situation: Tell Command what you are doing, and where.
    expect: {action: [water, flowing, attacking, knocking, knocked down, hitting], room: "{room}"}
  - {who: Command, say: "Engine 2, Command. Water on the fire in the {room}."}
  - who: Command
    say: "All units, Command. Ten minutes on the clock. Check your air. Report any change in conditions."
    meanwhile: yes
    prompt: Your air is running low. Somebody must take over your line.
  - after: [1s, 3s]
    who: Engine 2
    say: "Command, Engine 2. We are low on air. We will need a relief crew."
    situation: Tell Command your trouble, and what you need.
    expect: {problem: air, request: [relief, relieve, crew, replace, replacement, take over, swap]}
  - {who: Command, say: "Engine 2, Command. A second crew is on its way to you."}
  - {ask: "On which side is the ladder of Truck 1?", choices: [Alpha, Bravo, Charlie, Delta], answer: "{side}"}
  - {do: end}
