version: 1
name: Into the building
description: Lose the network, then your relay, and keep in touch
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, going down into a concrete parking garage. Repeat each order back.

  You will lose the network. Your radio first goes through Truck 1 at the door, and then talks directly to the radios near you.
  Each change costs a moment, and the tone comes later than you are used to. Wait for it.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, {name: Truck 1, relay: yes}, Rescue 1]
vary:
  where: [on the roof, in the basement, at the rear]
  level: [three, four]
  vehicle: [car, van, motorcycle]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: wait-for-tone, weight: 5}
  - {check: answers, weight: 3}
  - hold-to-the-end
  - clear-channel
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Check the garage for smoke. Truck 1 stays at the door."}
  - who: Engine 2
    say: "Command, Engine 2. Checking the garage for smoke."
    situation: Repeat the order back.
    expect: {location: garage}

  - {after: [3s, 5s], who: Engine 2, do: coverage, to: relay, prompt: "No network on the ramp. Truck 1 now relays for you."}
  - {after: 3s, who: Command, say: "Engine 2, Command. Give me a progress report.", prompt: "There is light smoke here, and the ramp leads further down."}
  - who: Engine 2
    say: "Command, Engine 2. Light smoke on the ramp. Going down."
    situation: Tell Command what you see.
    expect: {conditions: smoke}
  - {who: Command, say: "Received. The sprinkler valve is {where}."}

  - {after: [3s, 5s], who: Rescue 1, do: coverage, to: prose}
  - {who: Engine 2, do: coverage, to: prose, prompt: "You have lost the relay. Only Rescue 1, beside you, can hear you now."}
  - {after: 4s, who: Rescue 1, say: "Engine 2, Rescue 1. We are off the network. Radio check."}
  - who: Engine 2
    say: "Rescue 1, Engine 2. Loud and clear."
    situation: Tell Rescue 1 how well you hear.
    expect: {signal: [loud and clear, five by five, read you clear, hear you fine, hear you well, good signal, lima charlie]}
  - {who: Rescue 1, say: "Engine 2, Rescue 1. A {vehicle} is burning on level {level}. Go up and tell Command."}
  - who: Engine 2
    say: "Rescue 1, Engine 2. A {vehicle} is burning on level {level}. Going up to tell Command."
    situation: Repeat the message back, so that you carry it right.
    expect: &fire {vehicle: "{vehicle}", level: "{level}"}

  - {after: [3s, 5s], who: Engine 2, do: coverage, to: on-network, prompt: "Back on the ramp, and back on the network."}
  - after: 3s
    who: Engine 2
    say: "Command, Engine 2. A {vehicle} is burning on level {level}."
    situation: Pass the message on to Command.
    expect: *fire
  - {who: Command, say: "Engine 2, Command. A {vehicle} is burning on level {level}."}
  - {ask: "Could Command hear you down there?", choices: ["Yes", "No"], answer: "No"}
  - {ask: "Where is the sprinkler valve?", choices: [on the roof, in the basement, at the rear, by the ramp], answer: "{where}"}
  - {do: end}
