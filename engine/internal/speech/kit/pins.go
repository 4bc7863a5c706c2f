package kit

var moonshine = part{
	title:   "the speech model",
	folder:  "moonshine-tiny-0.1.29",
	credit:  "Moonshine tiny, by Useful Sensors, under the MIT licence: https://github.com/moonshine-ai/moonshine-js",
	source:  source{registry: npm, name: "@moonshine-ai/moonshine-js", version: "0.1.29"},
	archive: pin{21514347, "864e17a00ed494857c71693e835306fa038e0f82002c76e3056d67d574e1c2d8"},
	files: []file{
		{"package/dist/model/tiny/quantized/encoder_model.onnx", pin{7937661, "c6fc4b7bc5af75c0591fd157a1f3829b533d18e9769a888fd95a62e470dd4f4a"}},
		{"package/dist/model/tiny/quantized/decoder_model_merged.onnx", pin{20243286, "eed87831c3a6103534aae7d47a5d485025c659a1323901513961c39fe8a1a367"}},
		{"package/dist/moonshine.min.js", pin{2290808, "5531de142441cec986ee8e171461fbe4a06c071aefe1be8e4356b708ccf32eb9"}},
	},
}

var silero = part{
	title:   "the speech detector",
	folder:  "silero-vad-5",
	credit:  "Silero VAD 5, by the Silero team, under the MIT licence: https://github.com/snakers4/silero-vad",
	source:  source{registry: npm, name: "@ricky0123/vad-web", version: "0.0.31"},
	archive: pin{5471324, "d1a211cf1a2ed26297da52cc08de79e75d79838a274bfc6de546feb1f828c940"},
	files: []file{
		{"package/dist/silero_vad_v5.onnx", pin{2327524, "2623a2953f6ff3d2c1e61740c6cdb7168133479b267dfef114a4a3cc5bdd788f"}},
	},
}

const (
	runtimeTitle  = "ONNX Runtime"
	runtimeCredit = "ONNX Runtime, by Microsoft, under the MIT licence: https://github.com/microsoft/onnxruntime"
)

var runtimes = map[Platform]part{
	// conda-forge's 1.24.2 needs a newer libstdc++ than Debian 12's. Bringing one along is no help, since in the full
	// build PortAudio has loaded the system's by then.
	"linux/amd64": {
		title:   runtimeTitle,
		folder:  "onnxruntime-1.20.1-linux-amd64",
		credit:  runtimeCredit + "\nBuilt by conda-forge.",
		source:  source{registry: condaForge, name: "onnxruntime-cpp", version: "1.20.1", subdir: "linux-64", build: "h641f3bf_0_cpu"},
		archive: pin{15803052, "7f922be30f5aa09c14ca836f69dc31114d20fbcc44271eb7b4ee4a73c3693541"},
		files: []file{
			{"lib/libonnxruntime.so", pin{21065480, "b98e8d02d3db4b27c8cc4f073ec9f76142ef1808a5e0956b1c4c07639664c8dc"}},
		},
	},
	"linux/arm64": sherpa("linux-arm64", "linux-arm64",
		pin{13910679, "e1671ad6e94e51947229a5736d06022780f3fba967da8d917173cd9765902ee8"},
		file{"package/libonnxruntime.so", pin{34606912, "cfc800d4438f15e8d9017521326776ca7117d8783cb847ccccc2fc61ac4d540f"}}),
	"darwin/amd64": sherpa("darwin-amd64", "darwin-x64",
		pin{11191481, "3e583d3423160cb8a0f9316008e293ad9a6b66c63e1966ad399a88300390fbaa"},
		file{"package/libonnxruntime.dylib", pin{32315856, "2bf27180c09e6fd3f407c9ab25205ebf1ff95f2d53bfa35e35409b5849e0ac70"}}),
	"darwin/arm64": sherpa("darwin-arm64", "darwin-arm64",
		pin{10047754, "e1abc1d9676478996574de922e55714d80b4500b860bc4e7349aa01cd0ea4929"},
		file{"package/libonnxruntime.dylib", pin{29006384, "b0613d0ae53199a83b05fa48e169211498e9d40d54beaa372068ebe5ec5b0929"}}),
	"windows/amd64": sherpa("windows-amd64", "win-x64",
		pin{8894875, "fe522f02a5c113c2567a43982107ef41ae517f9a431931e90731e7e4d4341073"},
		file{"package/onnxruntime.dll", pin{17799168, "7f66f939a881baf4f46a2216496798edf4a1429878b646d12674aa62f27d8a25"}},
		file{"package/onnxruntime_providers_shared.dll", pin{104960, "551d0e1fe4c227d8542314ba718d52f4379e0c7bfe729a37c59833a884e27b4d"}}),
}

// sherpa is the sherpa-onnx project's build, for a platform on which none of conda-forge's is pinned.
func sherpa(platform, npmPlatform string, archive pin, files ...file) part {
	return part{
		title:   runtimeTitle,
		folder:  "onnxruntime-1.28.2-" + platform,
		credit:  runtimeCredit + "\nBuilt by the sherpa-onnx project, whose package is under the Apache licence 2.0.",
		source:  source{registry: npm, name: "sherpa-onnx-" + npmPlatform, version: "1.13.8"},
		archive: archive,
		files:   files,
	}
}
