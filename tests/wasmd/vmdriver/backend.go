package main

import (
	"encoding/hex"
	"errors"

	"cosmossdk.io/store/cachekv"
	"cosmossdk.io/store/dbadapter"
	"cosmossdk.io/store/gaskv"
	"cosmossdk.io/store/prefix"
	storetypes "cosmossdk.io/store/types"
	wasmtypes "github.com/CosmWasm/wasmd/x/wasm/types"
	wasmvm "github.com/CosmWasm/wasmvm/v3"
	"github.com/CosmWasm/wasmvm/v3/types"
	dbm "github.com/cosmos/cosmos-db"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

var register = wasmtypes.NewDefaultWasmGasRegister()

// A key and a value in hexadecimal, or a key alone for a removal.
type write []string

type storage map[string]dbm.DB

// The SDK's own stack of stores for one call, so that its prices and iterators are the real ones.
type callState struct {
	storetypes.KVStore
	meter  storetypes.GasMeter
	commit func()
	writes []write
}

func (s storage) begin(name string, gasLimit uint64) *callState {
	if s[name] == nil {
		s[name] = dbm.NewMemDB()
	}
	cache := cachekv.NewStore(dbadapter.Store{DB: s[name]})
	meter := storetypes.NewGasMeter(gasLimit)
	metered := gaskv.NewStore(cache, meter, storetypes.KVGasConfig())
	contract := prefix.NewStore(metered, wasmtypes.GetContractStorePrefix(make([]byte, 32)))
	return &callState{KVStore: contract, meter: meter, commit: cache.Write, writes: []write{}}
}

func (c *callState) Set(key, value []byte) {
	c.KVStore.Set(key, value)
	c.writes = append(c.writes, write{hex.EncodeToString(key), hex.EncodeToString(value)})
}

func (c *callState) Delete(key []byte) {
	c.KVStore.Delete(key)
	c.writes = append(c.writes, write{hex.EncodeToString(key)})
}

func (c *callState) contractStore() wasmvm.KVStore { return wasmtypes.NewStoreAdapter(c) }

// Gives every query the same answer at the same price. Real queries are compared on the node.
type fixedQuerier struct{ meter storetypes.GasMeter }

func (q fixedQuerier) Query(types.QueryRequest, uint64) ([]byte, error) {
	q.meter.ConsumeGas(1234, "query")
	return []byte(`{"fixed":true}`), nil
}

func (q fixedQuerier) GasConsumed() uint64 { return register.ToWasmVMGas(q.meter.GasConsumed()) }

// wasmd does not export its address functions; these call the same SDK functions at the same prices.
var api = wasmvm.GoAPI{
	HumanizeAddress: func(raw []byte) (string, uint64, error) {
		if err := sdk.VerifyAddressFormat(raw); err != nil {
			return "", register.ToWasmVMGas(5), err
		}
		return sdk.AccAddress(raw).String(), register.ToWasmVMGas(5), nil
	},
	CanonicalizeAddress: func(text string) ([]byte, uint64, error) {
		raw, err := sdk.AccAddressFromBech32(text)
		return raw, register.ToWasmVMGas(4), err
	},
	ValidateAddress: func(text string) (uint64, error) {
		raw, err := sdk.AccAddressFromBech32(text)
		if err != nil {
			return register.ToWasmVMGas(4), err
		}
		if raw.String() != text {
			err = errors.New("address not normalized")
		}
		return register.ToWasmVMGas(9), err
	},
}
