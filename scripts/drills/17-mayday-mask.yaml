version: 1
name: Mayday through a mask
description: Be understood, and understand, through breathing apparatus
duration: 5m
operator: Engine 2
briefing: |
  You play firefighter {name} of Engine 2. Every voice here comes through a mask, over the noise of the fire.
  Wear your own if you have one, and press m to hear yourself as Command does.

  Slow down, and keep sentences short.
  If you are in trouble press e twice, and give it all in one call: Mayday three times, your unit and name, your location and your air.
  Repeat orders back.
audio: {mask: yes, noise_snr_db: 15}
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1]
vary:
  name: [Johnson, Miller, Wilson, Anderson]
  room: [[basement, cellar], kitchen, bedroom]
  air: [[half, 50 percent], [a quarter, 25 percent]]
  way out: [window, stairs, garage]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: emergency-button, weight: 4, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Search the {room}."}
  - who: Engine 2
    say: "Command, Engine 2. Searching the {room}."
    situation: Repeat the order back.
    expect: {location: "{room}"}
  - {who: Command, say: "Truck 1, Command. Give me a progress report."}
  - {who: Truck 1, say: "Command, Truck 1. Gas is shut off. Power is still live at the rear."}
  - {who: Command, say: "Truck 1, Command. Received."}
  - {after: [2s, 4s], who: Truck 1, say: "Command, Truck 1. We have opened a way out by the {way out}."}
  - {after: [3s, 5s], prompt: "Fire has cut you off in the {room}! Your gauge shows {air} of your air."}
  - who: Engine 2
    do: alert
    say: "Mayday, Mayday, Mayday. Engine 2. Firefighter {name}. I am trapped in the {room}. I have {air} of my air."
    situation: "You are {name}. Get the channel, and give your whole Mayday."
    expect: {Mayday: Mayday, unit: Engine 2, name: "{name}", location: "{room}", air: "{air}"}
    retries: 2
    within: 20s
  - {who: Command, say: "All units, Command. Emergency traffic only. Engine 2, I have you in the {room}. Stay low, and turn on your light."}
  - who: Engine 2
    say: "Command, Engine 2. Staying low. My light is on."
    situation: Repeat the order back.
    expect: {position: [low, down], signal: [light, flashlight, torch]}
  - {who: Truck 1, say: "Command, Truck 1. We have found them."}
  - {ask: "Where did Truck 1 open a way out?", choices: [window, stairs, garage, roof], answer: "{way out}"}
  - {do: end}
